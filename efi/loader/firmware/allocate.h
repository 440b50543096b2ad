/* Whole pages below 4 GiB, as high as they can be. They are not cleared. NULL if none are left. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "memory/map.h"

/* Reserved in the payload's memory map. */
void *allocate_kept(uint64_t size);

/* The same, for what neither the BIOS nor the payload ever reads. The assist hides it. */
void *allocate_private(uint64_t size);
void for_each_private(void (*visit)(uint64_t start, uint64_t end));

/* One private page of zeros. */
void *allocate_table(void);

/* Free memory, as far as the payload is told. */
void *allocate_scratch(uint64_t size);
void *allocate_scratch_below(uint64_t size, uint64_t end);

/* Takes what is free of a range, so that nothing allocated later lands there. */
void claim_range(uint64_t start, uint64_t end);

/* The same, by a map that is fresh. */
void claim_free(const struct memory_map *map, uint64_t start, uint64_t end);

size_t allocation_count(void);

/* Adds each to a map: as MEMORY_LOADER if it is scratch or claimed, else as MEMORY_RESERVED. */
void mark_allocations(struct memory_map *map);

void release(void *memory);

/* Before a return to the firmware. */
void release_everything(void);

static inline uint32_t address_of(const void *allocated)
{
    return (uint32_t)(uintptr_t)allocated;
}
