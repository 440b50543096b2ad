/* Sectors written to a disk that is neither in RAM nor writable: a hash table, in fixed memory. */
#pragma once

#include <contract/drive.h>
#include <stdbool.h>
#include <stddef.h>

struct changes {
    uint64_t *keys; /* a sector's number plus one; 0 for a free slot */
    uint8_t (*sectors)[SECTOR_SIZE];
    uint32_t slots; /* a power of two, or 0 */
    uint32_t used;
};

#define CHANGES_BYTES_PER_SLOT (sizeof(uint64_t) + SECTOR_SIZE)

void changes_init(struct changes *changes, void *memory, uint32_t slots);

/* NULL if the sector has not been written. */
const void *changes_find(const struct changes *changes, uint64_t sector);

/* Keeps all of the sectors, or none if they do not fit. */
bool changes_store(struct changes *changes, uint64_t sector, uint32_t count, const void *data);

/* How many sectors it can hold. A table that is nearly full would be slow. */
static inline uint32_t changes_capacity(const struct changes *changes)
{
    return changes->slots - changes->slots / 4;
}
