/* Corrected copies of the firmware's tables. The others stay where they are, and are only listed.
 */
#pragma once

#include "acpi/ssdt.h"
#include "acpi/tables.h"

struct acpi_corrections {
    bool hides_other_cpus;
    uint32_t boot_cpu; /* its APIC ID */
    bool adds_8259s, adds_8042, adds_vga;
    const struct isa_devices *devices;
};

size_t acpi_rewritten_size(const struct acpi_facts *real);

/*
 * `memory` is that large, and below 4 GiB. No IOMMU is listed, as a system that used one would cut
 * off the kept firmware's devices. Returns the new root pointer.
 */
const void *acpi_rewrite(const struct acpi_facts *real, const struct acpi_corrections *corrections,
                         uint8_t *memory);
