/* The resident part's own stack, page tables and descriptor tables. */
#pragma once

#include "plan/plan.h"

/* Builds them in reserved memory below 4 GiB, and fills in resident.cpu. */
bool context_build(struct context *context, const struct map_snapshot *snapshot,
                   const struct machine *machine, const struct display_plan *display,
                   uint32_t bios_address, bool maps_all_ram, struct problem *problem);

/* Afterwards, for a device that the resident part drives. Returns false if out of memory. */
bool context_map_registers(uint64_t address, uint64_t size);
