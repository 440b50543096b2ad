/* The resident part's own stack, page tables and descriptor tables. */
#pragma once

#include <contract/trampoline.h>
#include <x86/descriptor.h>

#include "display/display.h"
#include "firmware/memory_map.h"
#include "machine/machine.h"

struct context {
    struct table_register gdtr;
    uint32_t stack_top;
    uint32_t v86_pages;
};

/* Builds them in reserved memory below 4 GiB, and fills in resident.cpu. */
bool context_build(struct context *context, const struct map_snapshot *snapshot,
                   const struct machine *machine, const struct display_plan *display,
                   uint32_t bios_address, bool maps_all_ram, struct problem *problem);

/* Bases the 16-bit segments on another address. */
void context_move_bios(const struct context *context, uint32_t bios);

/*
 * Leaves the firmware's stack and tables for good. From here on no page is read-only or
 * non-executable, but above 4 GiB only the loader and what the firmware keeps are mapped.
 */
_Noreturn void context_enter(const struct context *context, void (*next)(void));
