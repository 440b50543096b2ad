/* The I/O APICs, which turn interrupt lines into messages for the local APICs. */
#pragma once

#include "acpi/tables.h"

void io_apics_mask(const struct acpi_facts *acpi);

uint8_t io_apic_version(uint64_t io_apic);

/* The vector that an ISA line is routed to, or 0 if it is masked or no plain interrupt. */
uint8_t io_apic_vector_of(const struct acpi_facts *acpi, unsigned irq);

#define IO_APIC_ACTIVE_LOW        0x2000
#define IO_APIC_DESTINATION_SHIFT 56

/* `change` gets the low half of each entry from an input on, and returns a whole new one, or 0. */
void io_apics_visit(const struct acpi_facts *acpi, unsigned first_input,
                    uint64_t (*change)(uint32_t entry));
