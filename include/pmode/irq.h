/*
 * Hardware interrupts, for ring 0 of protected mode. Each pmode_run() starts with every IRQ masked
 * and no handlers, and undoes all of this when it returns.
 */
#pragma once

#include <hw/pic.h>
#include <pmode/interrupts.h>
#include <stdbool.h>

#define IRQ_MASTER_VECTOR 0x20
#define IRQ_SLAVE_VECTOR  0x28

/* Opens the way from the 8259s through the local APIC, and moves them to the vectors above. */
void irq_start(void);

/*
 * Calls irq_start() and unmasks the line; a null handler masks it. The library sends the EOI after
 * the handler, and keeps spurious interrupts from it. You enable_interrupts().
 */
void irq_set(enum irq irq, interrupt_handler *handler);

/* How many interrupts came on IRQ7 or IRQ15 with no request behind them. */
uint32_t irq_spurious_count(void);

/* Spins until a handler has counted up to `target`. Gives up after some seconds without a step. */
bool irq_wait(const volatile uint32_t *counter, uint32_t target);

enum apic_mode {
    APIC_MODE_OFF, /* or absent */
    APIC_MODE_XAPIC,
    APIC_MODE_X2APIC,
};

/* This one works in real mode too. */
enum apic_mode apic_mode(void);

/* Reads a register (hw/apic.h) of an enabled local APIC, in either of its modes. */
uint32_t apic_read(unsigned offset);

/*
 * Switches the local APIC off through its MSR, which wires the 8259s straight to the processor.
 * Returns false, and does nothing, if the machine needs the APIC. Some processors, QEMU's and
 * Bochs's among them, cannot switch it on again before a reset.
 */
bool apic_disable(void);
