/* Chooses how the payload's screen gets shown. */
#pragma once

#include <contract/display.h>

#include "settings/settings.h"
#include "text/problem.h"

struct display_plan {
    struct display display; /* for the BIOS */
    bool needs_firmware;    /* the display can only be drawn on with boot services alive */
    /* What the resident part's page tables must map write-combined; empty if nothing. */
    uint64_t framebuffer_start, framebuffer_end;
};

/* Before the exit. The firmware's console must still work afterwards. */
bool display_choose(const struct settings *settings, struct display_plan *plan,
                    struct problem *problem);

/*
 * Under the resident part's tables, with the interrupt controllers set up, and before the payload
 * is copied into place: memory from BDA_END up to `low_memory_end` is free to borrow. It may still
 * correct the plan.
 */
void display_start(struct display_plan *plan, uint32_t low_memory_end, bool firmware_kept);
