/* RAM for the parts of the first megabyte that the firmware or the chipset keeps to itself. */
#pragma once

#include "assist/board/board.h"

extern const struct part rom_area_part, holes_part;

/*
 * Before the BIOS is given its place. Gives the plan a ROM area if it wants one and has none, and
 * a memory map with no hole below 640 KiB.
 */
bool low_memory_stand_in(struct plan *plan, struct problem *problem);
