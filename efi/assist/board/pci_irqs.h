/* IRQs for the cards to which the firmware has given no route. */
#pragma once

#include "plan/plan.h"

/* The APIC delivers it, and no system can use it, as it is among the processor's exceptions. */
#define PCI_VECTOR 0x1f

void pci_irqs_start(const struct plan *plan);

/* In an interrupt of PCI_VECTOR. */
void pci_irqs_look(void);

/* A level-triggered request has come through the real 8259s. */
void pci_irqs_note_real(unsigned irq);
