/* Whether the assist is used. */
#include "assist/assist.h"
#include "assist/guest.h"
#include "loader/assist/assist.h"
#include "loader/assist/stand_ins.h"
#include "loader/loading/payload.h"
#include "resident/chips/apic.h"
#include "resident/notices.h"
#include "text/bytes.h"
#include "text/list.h"

#define LIST_ROOM 128

/* What a program would look for in vain. */
static void list_lacks(const struct plan *plan, struct word_list *lacks)
{
    if (plan->display.display.kind != DISPLAY_VGA)
        list_add(lacks, "a VGA");
    if (plan->machine.hardware.firmware_keys)
        list_add(lacks, "a PS/2 keyboard");
    if (!plan->machine.has_pit)
        list_add(lacks, "a PIT");
    if (!plan->bios.rom && plan->settings.rom != ROM_NO)
        list_add(lacks, "a ROM area");
}

static const struct vendor *find_vendor(struct problem *why_not)
{
    const struct vendor *const vendors[] = {&vmx_vendor, &svm_vendor};

    if (!apic_is_enabled())
        return problem_describe(why_not, "the local APIC is off"), NULL;
    for (size_t i = 0; i < COUNT_OF(vendors); i++)
        if (vendors[i]->is_present())
            return vendors[i]->is_usable(why_not) ? vendors[i] : NULL;
    return problem_describe(why_not, "this processor has no VT-x or AMD-V"), NULL;
}

/* The tour is there to show the bare machine, and Linux has its own drivers for it. */
static bool payload_has_use_for_it(const struct settings *settings)
{
    return settings->payload_source != PAYLOAD_TOUR && !payload_is_linux(settings);
}

void hint_at_controllers(const struct plan *plan)
{
    struct word_list lacks = {0};

    list_lacks(plan, &lacks);
    if (plan->settings.assist == ASSIST_AUTO && !lacks.count && plan->launch.boots_image)
        announce("a system with its own disk drivers needs assist = yes to find its image");
}

bool assist_choose(struct plan *plan, struct problem *problem)
{
    enum assist_choice choice = plan->settings.assist;
    struct word_list lacks = {0};
    struct problem why_not;
    char text[LIST_ROOM];

    list_lacks(plan, &lacks);
    if (choice == ASSIST_NO ||
        (choice == ASSIST_AUTO && (!lacks.count || !payload_has_use_for_it(&plan->settings)))) {
        detail("no assist: %s", choice == ASSIST_NO ? "assist = no"
                                : lacks.count       ? "this payload has no use for it"
                                                    : "the machine lacks nothing");
        return true;
    }
    if (!(vendor = find_vendor(&why_not))) {
        if (choice == ASSIST_YES)
            return refuse(problem, "assist = yes cannot work: %s", why_not.text);
        announce("no assist: %s; programs that need %s will not work", why_not.text,
                 list_text(&lacks, " or ", text, sizeof(text)));
        return true;
    }
    plan->is_assisted = true;
    plan->way_down = &assisted_way_down;
    return low_memory_stand_in(plan, problem) &&
           (plan->display.display.kind == DISPLAY_VGA || video_stand_in(&plan->display, problem));
}
