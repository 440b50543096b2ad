#include "loader/prepare/prepare.h"

#include "handoff/steps.h"
#include "loader/assist/assist.h"
#include "loader/cards/cards.h"
#include "loader/display/gop.h"
#include "loader/firmware/allocate.h"
#include "loader/firmware/memory_map.h"
#include "loader/keep/keep.h"
#include "loader/machine/other_cpus.h"
#include "loader/prepare/context.h"
#include "loader/prepare/describe.h"
#include "memory/low.h"
#include "resident/notices.h"
#include "resident/paint/canvas.h"

static void show_steps(const struct plan *plan)
{
    const struct display_plan *display = &plan->display;
    struct canvas canvas = {0};
    struct gop_mode screen;

    /* Above 4 GiB, the resident part's tables map only the one that gets painted. */
    if (display->display.kind != DISPLAY_NONE && gop_find(display->framebuffer_start, &screen) &&
        screen.address && (display->framebuffer_start || screen.address < FOUR_GIB))
        canvas = canvas_on((void *)(uintptr_t)screen.address, &screen.mode);
    canvas_turn(&canvas, plan->settings.quarter_turns);
    steps_show_on(canvas, (const void *)(uintptr_t)display->display.fonts,
                  plan->machine.hardware.serial_port, plan->settings.verbose);
}

static void announce_page_zero(const struct plan *plan)
{
    const struct memory_range *range = memory_map_find(&plan->snapshot.map, 0);

    /* Firmware often reserves it, or leaves it out, only to catch null pointers. */
    if (range && range->use > MEMORY_RESERVED && !plan->is_assisted)
        announce("the firmware keeps page 0 (%s): it gets it back only during calls to it",
                 memory_use_name(range->use));
}

bool handoff_prepare(struct plan *plan, struct problem *problem)
{
    struct map_snapshot *snapshot = &plan->snapshot;

    if (!snapshot_renew_room(snapshot) ||
        !(plan->e820 = allocate_kept(snapshot->map.capacity * sizeof(*plan->e820))))
        return refuse(problem, "no memory left below 4 GiB for the memory map");
    if (!context_build(&plan->context, snapshot, &plan->machine, &plan->display, plan->bios.address,
                       plan->is_assisted, problem) ||
        !assist_prepare(plan, problem) || !machine_describe(plan, problem) ||
        !cards_prepare(plan, problem))
        return false;
    assist_find_audio(plan);

    if (plan->machine.leave_x2apic && !second_cpu_allocate())
        return refuse(problem, "no memory left below 4 GiB for the other CPUs");
    show_steps(plan);
    if (plan->keep_firmware && !keep_prepare(plan, problem))
        return false;
    if (!assist_hide_host(plan, problem))
        return false;

    /* The placements' ranges are claimed, so what the firmware has taken since lies elsewhere. */
    snapshot_follow_allocations(snapshot);
    announce_page_zero(plan);
    if (plan->keep_firmware)
        keep_divide_map(plan);
    mark_low_memory(&snapshot->map, plan->bios.ebda, plan->bios.low_size);
    return placements_check(plan->launch.placements, plan->launch.placement_count, &snapshot->map,
                            strongest_free(plan), problem);
}
