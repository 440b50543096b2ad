/*
 * The machine that the payload gets. Its memory map, the MP table, ACPI's tables, PCI configuration
 * space, CPUID and the start-up line all go by this, and work nothing out again.
 */
#pragma once

#include "acpi/ssdt.h"
#include "acpi/tables.h"
#include "plan/cards.h"

enum stand_in {
    STAND_IN_VGA,
    STAND_IN_8259S,
    STAND_IN_8042,
    STAND_IN_PIT,
    STAND_IN_IDE,
    STAND_IN_FLOPPY,
    STAND_IN_ROM_AREA,
    STAND_IN_HOLES,
    STAND_IN_SOUND,
    STAND_IN_COUNT,
};

struct description {
    bool stands_in[STAND_IN_COUNT];
    struct isa_devices isa_devices; /* the stand-ins that no scan would find */
    struct cards *cards;
    void *pci_routes; /* their $PIR table */
    bool hides_other_cpus;
    struct acpi_facts acpi; /* as the payload's tables have them */
};

static inline void description_add(struct description *description, struct isa_device device)
{
    description->isa_devices.each[description->isa_devices.count++] = device;
}
