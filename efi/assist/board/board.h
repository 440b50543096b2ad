/* The PC that the guest sees: a part for each stand-in, which wires its chip to ports and IRQs. */
#pragma once

#include "plan/plan.h"

struct part {
    /* Whether it stands in. The payload is loaded by now, and plan->keep_firmware is decided. */
    bool (*is_needed)(const struct plan *plan);
    size_t memory_size;
    /*
     * Claims ports and sets alarms, leaves its chip as a BIOS expects to find it, and corrects what
     * the BIOS is told. It runs again when a fresh BIOS has to print a report.
     */
    void (*start)(struct handoff *handoff, void *memory);
    /* Optional. Adds what a system learns of from ACPI. */
    void (*describe)(struct description *description, const struct machine *real);
};

/* Resets the whole machine, as a chipset does for the processor's reset line. */
_Noreturn void board_reset(void);
/* The same, but it returns if the machine will not. */
void board_try_reset(void);

/* Notes in the plan's description which parts stand in. Returns the memory that they need. */
size_t board_choose(struct plan *plan);
void board_take_memory(void *memory);
void board_start(const struct plan *plan, struct handoff *handoff);
