/* The ISA interrupt lines, which reach the guest's 8259s and the machine's I/O APIC. */
#pragma once

#include <stdbool.h>

/* A stand-in's line. A rising edge is a request; the 8259s drop one whose line falls again. */
void irq_set(unsigned irq, bool level);

/* Whether a request on the line has yet to be taken by the guest. */
bool irq_is_waiting(unsigned irq);

/* Whether a request would stop at a mask, on both of its ways. */
bool irq_is_masked(unsigned irq);

struct irq_watch {
    /* Optional: the guest has ended its handling of the line's request. */
    void (*on_end)(void);
    /* Optional: the real line has risen, and the guest is not told. Called outside the interrupt.
     */
    void (*on_real)(void);
};

void irq_watch(unsigned irq, struct irq_watch watch);
