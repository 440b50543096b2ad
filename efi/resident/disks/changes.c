#include "resident/disks/changes.h"

#include "text/bytes.h"

/* 2^64 divided by the golden ratio, which spreads runs of sectors evenly. */
#define HASH_MULTIPLIER 0x9e3779b97f4a7c15ULL

void changes_init(struct changes *changes, void *memory, uint32_t slots)
{
    uint64_t *keys = memory;

    *changes = (struct changes){keys, (void *)(keys + slots), slots, 0};
    memset(keys, 0, slots * sizeof(*keys));
}

/* Where the sector is, or else where it would go. */
static uint32_t slot_of(const struct changes *changes, uint64_t sector)
{
    uint32_t slot = sector * HASH_MULTIPLIER >> 32;

    for (;; slot++) {
        slot &= changes->slots - 1;
        if (!changes->keys[slot] || changes->keys[slot] == sector + 1)
            return slot;
    }
}

const void *changes_find(const struct changes *changes, uint64_t sector)
{
    if (!changes->used)
        return NULL;

    uint32_t slot = slot_of(changes, sector);
    return changes->keys[slot] ? changes->sectors[slot] : NULL;
}

bool changes_store(struct changes *changes, uint64_t sector, uint32_t count, const void *data)
{
    uint32_t added = 0;

    for (uint32_t i = 0; i < count; i++)
        added += !changes_find(changes, sector + i);
    if (!changes->sectors || added > changes_capacity(changes) - changes->used)
        return false;

    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = slot_of(changes, sector + i);
        changes->keys[slot] = sector + i + 1;
        memcpy(changes->sectors[slot], (const char *)data + i * SECTOR_SIZE, SECTOR_SIZE);
    }
    changes->used += added;
    return true;
}
