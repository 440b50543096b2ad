/* An ISA line through the I/O APIC, as a kernel that has masked the 8259s takes it. */
#pragma once

#include <hw/apic.h>

#include "answers.h"

#define IO_APIC        0xfec00000
#define IO_APIC_WINDOW 0x10
#define LOCAL_APIC     0xfee00000
#define ROUTED_VECTOR  0x51

static inline void write_register(uint32_t address, uint32_t value)
{
    *(volatile uint32_t *)pointer_to(address) = value;
}

static inline void count_routed_interrupt(struct interrupt_frame *frame)
{
    count_interrupt(frame);
    write_register(LOCAL_APIC + APIC_EOI, 0);
}

static inline void write_entry(unsigned pin, uint32_t entry)
{
    write_register(IO_APIC, 0x10 + 2 * pin);
    write_register(IO_APIC + IO_APIC_WINDOW, entry);
}

/* Bochs has no ACPI tables to tell the assist of its I/O APIC. There the line stays where it is. */
static inline void move_to_io_apic(unsigned irq, unsigned pin)
{
    if (!HAS_ACPI)
        return;
    irq_set(irq, NULL);
    interrupt_set(ROUTED_VECTOR, count_routed_interrupt);
    write_entry(pin, ROUTED_VECTOR);
}
