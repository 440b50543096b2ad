/* The ISA interrupt lines, which reach the guest's 8259s and the machine's I/O APIC. */
#pragma once

#include <stdbool.h>

#include "assist/board/board.h"

/* A stand-in's line. A rising edge is a request; the 8259s drop one whose line falls again. */
void irq_set(unsigned irq, bool level);

/* Whether a request on the line has yet to be taken by the guest. */
bool irq_is_waiting(unsigned irq);

/* Whether the guest has taken one from its 8259s, and has sent no EOI yet. */
bool irq_is_in_service(unsigned irq);

/* Whether a request would stop at a mask, on both of its ways. */
bool irq_is_masked(unsigned irq);

struct irq_watch {
    /* The guest has ended its handling of the line's request. */
    void (*on_end)(void);
    void (*on_unmask)(void); /* at the 8259s */
};

void irq_watch(unsigned irq, struct irq_watch watch);

/* The rest is for the interrupt controllers' own wiring. */

/* Takes the real 8259s, and gives the guest its own. */
void irqs_start(const struct machine *machine);

/* In an interrupt. Returns false if the vector did not come from the real 8259s. */
bool irqs_take_real(uint8_t vector, bool host_was_busy);

/* The device has lowered a real line, which the real 8259 was too quick to notice. */
void irq_withdraw(unsigned irq);

bool irqs_interrupt(void);
uint8_t irqs_acknowledge(void);

/* The guest's local APIC has had the EOI for a vector. */
void irqs_note_apic_eoi(uint8_t vector);
