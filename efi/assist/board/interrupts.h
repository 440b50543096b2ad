/* Between the machine's interrupts, which the host takes, and those that the guest is given. */
#pragma once

#include "assist/vendor.h"
#include "plan/plan.h"

/* Takes the real controllers and the APIC's timer, and gives the guest models of them. */
void interrupts_start(const struct plan *plan);

/* Takes those that the machine has ready, or with `wait` at least one. */
void host_takes_interrupts(bool wait);

/* Does work that touches no interrupt controller, and loses no real timer tick meanwhile. */
void host_works_long(void (*work)(void));

/* What such work is interrupted for, that often. It may be NULL, and must set no alarm. */
void host_does_meanwhile(void (*task)(void), uint64_t period);

/* The guest's INTR pin, and its answer to it. */
bool guest_has_interrupt(void);
struct event guest_acknowledge(void);

/* The host takes every NMI. Like a processor, it holds one back while the guest blocks them. */
extern volatile bool guest_has_nmi;
