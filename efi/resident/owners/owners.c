#include "resident/owners/owners.h"

#include "numbers.h"
#include "resident/chips/stopwatch.h"
#include "resident/owners/function.h"
#include "resident/owners/kinds.h"
#include "text/format.h"

/* A controller that is away for longer has been moved or switched off. */
#define ABSENCE_MICROSECONDS 1000000

struct owners owners;

static struct look look_at(const struct controller *controller)
{
    struct look look = {.may_master = function_command(controller->pci) & PCI_COMMAND_BUS_MASTER};

    controller->kind->look(controller, &look);
    return look;
}

static bool is_lost(const struct controller *controller)
{
    return controller->owner > OWNED_BY_UNKNOWN;
}

static bool is_polled(const struct controller *controller)
{
    return controller->kind->is_polled || controller->has_input;
}

static bool have_one_owner(const struct controller *one, const struct controller *other)
{
    return one == other || (one->kind->is_usb && other->kind->is_usb);
}

static void lose(const struct controller *controller, enum owner owner)
{
    FOR_EACH_CONTROLLER (each)
        if (have_one_owner(each, controller) && !is_lost(each))
            each->owner = owner;
}

/* A driver needs DMA. Linux does this to every xHCI as it boots, with a driver for it or none. */
static bool is_put_aside(const struct look *look)
{
    return look->is_halted && !look->may_master;
}

static void take_back(struct controller *controller)
{
    function_set_command(controller->pci,
                         function_command(controller->pci) | PCI_COMMAND_BUS_MASTER);
    controller->kind->resume(controller);
    controller->owner = OWNED_BY_FIRMWARE;
}

/* One that is `needed` for a disk cannot wait to see what becomes of a halt. */
static void check(struct controller *controller, bool is_needed)
{
    if (is_lost(controller))
        return;

    const struct look *left = &controller->as_left, now = look_at(controller);
    bool is_there = now.presence == left->presence;
    bool has_waited = controller->owner == OWNED_BY_UNKNOWN &&
                      microseconds() - controller->missed_since > ABSENCE_MICROSECONDS;
    bool is_changed = is_there && (now.setup != left->setup || now.traces != left->traces);
    bool is_due = has_waited || (is_there && now.is_halted && is_needed);

    if (is_there && !is_changed && now.may_master == left->may_master &&
        now.is_halted == left->is_halted) {
        controller->owner = OWNED_BY_FIRMWARE;
    } else if (is_there && !is_changed && is_due && is_put_aside(&now)) {
        take_back(controller);
    } else if (is_changed || is_due) {
        lose(controller, OWNED_BY_PAYLOAD);
    } else if (controller->owner == OWNED_BY_FIRMWARE) {
        controller->owner = OWNED_BY_UNKNOWN;
        controller->missed_since = microseconds();
    }
}

void owners_start(void)
{
    FOR_EACH_CONTROLLER (each) {
        if (each->kind->close)
            each->kind->close(each);
        each->as_left = look_at(each);
    }
}

void owners_open(struct controller *needed)
{
    FOR_EACH_CONTROLLER (each) {
        if (each != needed && !is_polled(each))
            continue;
        check(each, each == needed);
        each->is_open = each->owner == OWNED_BY_FIRMWARE;
        if (each->is_open && each->kind->open)
            each->kind->open(each);
    }
}

void owners_close(void)
{
    FOR_EACH_CONTROLLER (each) {
        if (each->is_open && each->kind->close)
            each->kind->close(each);
        if (each->is_open && each->kind->has_traces)
            each->as_left.traces = look_at(each).traces;
        each->is_open = false;
    }
}

enum owner owner_of_polled(void)
{
    enum owner worst = OWNED_BY_FIRMWARE;

    FOR_EACH_CONTROLLER (each)
        if (is_polled(each))
            worst = greater(worst, each->owner);
    return worst;
}

bool firmware_owns_all(void)
{
    bool all = true;

    FOR_EACH_CONTROLLER (each) {
        if (!each->is_open)
            check(each, false);
        all &= each->owner == OWNED_BY_FIRMWARE;
    }
    return all;
}

void owners_retire(struct controller *controller)
{
    function_set_command(controller->pci,
                         function_command(controller->pci) & ~PCI_COMMAND_BUS_MASTER);
    lose(controller, OWNED_BY_NOBODY);
}

bool owners_explain(struct controller *controller, char *line, size_t room)
{
    char name[sizeof("the virtio controller at 00:00.0")] = "USB";

    if (!controller || !is_lost(controller) || controller->is_explained)
        return false;
    FOR_EACH_CONTROLLER (each)
        each->is_explained |= have_one_owner(each, controller);
    if (!controller->kind->is_usb)
        format_text(name, sizeof(name), "the %s controller at " PCI_PLACE_FORMAT,
                    controller->kind->name, PCI_PLACE_PARTS(controller->place));
    format_text(line, room, "%s%s%s, so the drives on it are not ready\n",
                controller->owner == OWNED_BY_PAYLOAD ? "the payload has taken over " : "", name,
                controller->owner == OWNED_BY_PAYLOAD ? "" : " does not answer");
    return true;
}
