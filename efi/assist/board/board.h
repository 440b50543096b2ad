/* The PC that the guest sees: a part for each stand-in, which wires its chip to ports and IRQs. */
#pragma once

#include "handoff/handoff.h"

struct part {
    /* For the start-up line, as in "a VGA". */
    const char *name;
    /* Whether it stands in. The payload is loaded by now, and plan->keep_firmware is decided. */
    bool (*is_needed)(const struct plan *plan);
    /* Optional. Before the exit: takes its memory, with allocate_private(). */
    bool (*prepare)(struct plan *plan, struct problem *problem);
    /*
     * Claims ports and sets alarms, leaves its chip as a BIOS expects to find it, and corrects what
     * the BIOS is told. It runs again when a fresh BIOS has to print a report.
     */
    void (*start)(struct handoff *handoff);
};

/* Resets the whole machine, as a chipset does for the processor's reset line. */
_Noreturn void board_reset(void);

/* Chooses and prepares the parts, and says which they are. */
bool board_prepare(struct plan *plan, const char *vendor_name, struct problem *problem);
void board_start(const struct plan *plan, struct handoff *handoff);
