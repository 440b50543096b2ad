/* Puts the BIOS image, with the trampoline in it, into low memory. */
#pragma once

#include <contract/handoff.h>

#include "handoff/context.h"

struct bios_place {
    uint32_t address;
    uint32_t size;
    uint32_t overlays;
};

/* Before the exit: finds the place, and keeps the overlays where the BIOS can reach them. */
bool bios_plan(struct bios_place *place, const struct memory_map *map, struct problem *problem);

/* Copies a fresh BIOS into place, and links it with the resident part. */
void bios_install(const struct bios_place *place, const struct context *context,
                  const struct handoff *handoff,
                  void (*write)(uint32_t address, const void *from, size_t size));
