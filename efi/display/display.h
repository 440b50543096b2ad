/* Chooses how the payload's screen gets shown. */
#pragma once

#include <contract/display.h>
#include <x86/descriptor.h>

#include "acpi/tables.h"
#include "settings/settings.h"
#include "text/problem.h"

struct display_plan {
    struct display display; /* for the BIOS */
    bool needs_firmware;    /* the display can only be drawn on with boot services alive */
    bool has_modelled_vga;  /* the assist's, which the BIOS takes for a real one */
    bool has_second_cpu;
    uint32_t second_cpu; /* its APIC ID */
    /* What the resident part's page tables must map write-combined; empty if nothing. */
    uint64_t framebuffer_start, framebuffer_end;
};

/* Before the exit. The firmware's console must still work afterwards. */
bool display_choose(const struct settings *settings, const struct acpi_facts *acpi,
                    struct display_plan *plan, struct problem *problem);

/* Tells the user, while that is possible, if the exit will leave the display dark. */
void display_warn_of_exit(const struct display_plan *plan);

/* With a firmware that stays, as the last call to it. */
void display_reserve_processor(const struct display_plan *plan);

/*
 * Under the resident part's tables, with the interrupt controllers set up. It may still correct
 * the plan.
 */
void display_start(struct display_plan *plan, const struct table_register *gdtr,
                   bool firmware_kept);
