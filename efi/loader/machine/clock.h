/* The 18.2 Hz tick: from the PIT where it counts, else from a stand-in. */
#pragma once

#include "loader/machine/machine.h"

/* Sets has_pit, and refuses a `clock` that the machine lacks. */
bool clock_survey(enum clock_choice choice, struct machine *machine, struct problem *problem);

/* Before the exit. Returns a DOWNSHIFT_CLOCK_ value. */
uint8_t clock_choose(const struct machine *machine);
