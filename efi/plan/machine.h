/* What the loader's survey has found, and what it makes of it. */
#pragma once

#include <contract/handoff.h>

#include "acpi/tables.h"
#include "plan/settings.h"

struct machine {
    struct hardware hardware; /* for the BIOS */
    struct acpi_facts acpi;
    enum clock_choice clock;
    bool has_pit; /* it counts, there is an 8259 for its IRQ, and `clock` allows it */
    bool leave_x2apic;
    bool keeps_iommus; /* the DMA of a firmware that stays depends on them */
};
