/*
 * A kept firmware's own timer driver never runs, so whichever chip it used is the payload's. We
 * tell the firmware how much time has passed: at the start of a call, and during it from the local
 * APIC's timer, so that its timeouts run out.
 */
#pragma once

#include "time_units.h"
#include "uefi/protocols/timer.h"

struct firmware_timer {
    timer_handler *handler; /* NULL if it was not found */
    uint32_t period;        /* in microseconds, */
    uint64_t cycles;        /* by the time-stamp counter, */
    uint32_t apic_counts;   /* and by the local APIC's timer */
};

void firmware_timer_connect(const struct firmware_timer *found);

/* The local APIC's timer may be taken over though it runs. It comes back stopped. */
void firmware_lend_timer(void (*on_return)(void));

/* The parts of a call, in this order, with interrupts off. The second may be left out. */
void firmware_timer_borrow(void);
void firmware_timer_run(void);
void firmware_timer_give_back(void);
