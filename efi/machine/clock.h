/* The 18.2 Hz tick: from the PIT where it counts, else from a stand-in. */
#pragma once

#include "machine/machine.h"

/* Sets has_pit, and refuses a `clock` that the machine lacks. */
bool clock_survey(enum clock_choice choice, struct machine *machine, struct problem *problem);

/* Before the exit. Returns a DOWNSHIFT_CLOCK_ value. */
uint8_t clock_choose(const struct machine *machine);

/* After interrupts_silence(). */
void clock_start(const struct machine *machine);

/* How far the local APIC's timer counts in up to a second, undivided. It leaves it off. */
uint32_t apic_timer_counts(uint32_t length_in_microseconds);
