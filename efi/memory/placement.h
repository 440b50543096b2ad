/* Copies that wait until after the exit, because the firmware may still be using their target. */
#pragma once

#include "memory/map.h"
#include "text/problem.h"

struct placement {
    const char *name;   /* for messages */
    const void *source; /* `source_size` bytes; zeros follow, up to `size` */
    uint32_t source_size;
    uint32_t address;
    uint32_t size;
};

/*
 * Refuses, naming both ranges, a placement on memory that is absent, that has a use stronger than
 * `strongest`, or that another placement still has to be copied from.
 */
bool placements_check(const struct placement *placements, size_t count,
                      const struct memory_map *map, enum memory_use strongest,
                      struct problem *problem);

void placements_carry_out(const struct placement *placements, size_t count);
