/* From the exit to real mode. There is no way back from here, and no firmware to ask. */
#pragma once

#include "plan/plan.h"

/* The machine as it is: real mode runs on the processor, and memory is at its own addresses. */
extern const struct way_down bare_way_down;

/* Once the snapshot holds the final memory map. */
_Noreturn void hand_off(struct plan *prepared);

/* Starts a fresh BIOS, only to print why the run cannot go on. The text must stay. */
_Noreturn void handoff_end_with(const char *text, uint8_t exit_code);
