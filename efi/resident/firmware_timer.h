/*
 * A kept firmware's own timer stays silent, whichever chip it is, so the payload finds the same
 * machine as after an exit. Its handler is called instead: once for each period that has passed,
 * and during a call from the local APIC's timer, so that its timeouts still run out.
 */
#pragma once

#include "resident/cpu.h"

struct firmware_timer {
    const struct native_gate *gate; /* its handler; NULL if that was not found */
    bool is_on_8259;                /* which then gets its EOI, and not the local APIC */
    uint64_t cycles;                /* its period, by the time-stamp counter */
    uint32_t apic_counts;           /* and by the local APIC's timer */
};

void firmware_timer_connect(const struct firmware_timer *found);

/* The local APIC's timer may be taken over though it runs. It comes back stopped. */
void firmware_lend_timer(void (*on_return)(void));

/* The parts of a call, in this order, with interrupts off. The second may be left out. */
void firmware_timer_borrow(void);
void firmware_timer_run(void);
void firmware_timer_give_back(void);
