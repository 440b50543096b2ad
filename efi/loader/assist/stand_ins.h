/* The two stand-ins that the rest of the plan depends on. */
#pragma once

#include "plan/plan.h"

/*
 * Before the BIOS is given its place. Gives the plan a ROM area if it wants one and has none, and
 * a memory map with no hole below 640 KiB.
 */
bool low_memory_stand_in(struct plan *plan, struct problem *problem);

/*
 * Before the payload is loaded, as a kernel's video request depends on it: takes the VGA's memory,
 * and makes plan->display describe a VGA with the Bochs registers to the BIOS.
 */
bool video_stand_in(struct display_plan *plan, struct problem *problem);

/* choice.c. Where the machine lacks nothing, nothing else would tell of the stand-in disks. */
void hint_at_controllers(const struct plan *plan);
