/* The survey of the machine, and what the loader makes of it. */
#pragma once

#include <contract/handoff.h>

#include "acpi/tables.h"
#include "settings/settings.h"
#include "text/problem.h"

struct machine {
    struct hardware hardware; /* for the BIOS */
    struct acpi_facts acpi;
    enum clock_choice clock;
    bool has_pit; /* it counts, there is an 8259 for its IRQ, and `clock` allows it */
    bool leave_x2apic;
    bool keeps_iommus; /* the DMA of a firmware that stays depends on them */
};

/* Finds out what there is, and starts the serial console. */
bool machine_survey(const struct settings *settings, struct machine *machine,
                    struct problem *problem);

/* The choices that depend on whether the firmware stays, and on the assist. */
void machine_plan(struct machine *machine, bool firmware_kept, bool is_assisted);

/* After interrupts_silence(): leaves the chips as a BIOS would. */
void machine_become_legacy(const struct machine *machine, bool firmware_kept);
