/* The tables of Intel's MultiProcessor Specification 1.4, for systems that read no ACPI. */
#pragma once

#include "acpi/tables.h"
#include "plan/cards.h"

struct mp_machine {
    const uint8_t *cpus; /* their APIC IDs */
    size_t cpu_count;
    uint8_t boot_cpu; /* its APIC ID */
    uint8_t apic_version, io_apic_version;
    uint8_t last_pci_bus;
    uint32_t apic;                 /* the local APIC's address */
    uint32_t signature, features;  /* CPUID leaf 1: EAX and EDX */
    const struct acpi_facts *acpi; /* for the I/O APICs, and the way of the ISA IRQs to them */
    const struct cards *cards;     /* may be NULL */
};

/*
 * Writes the floating pointer and then the table at `to`, which the payload sees at `address`, a
 * paragraph. Lists as many processors as there is room for. Returns the size: 0 without a processor
 * or an I/O APIC, or if not even one processor fits.
 */
size_t mp_table_write(uint8_t *to, uint32_t address, size_t room, const struct mp_machine *machine);
