/* What page tables with 64-bit entries have in common: the host's own, and the nested ones. */
#pragma once

#include <stdint.h>
#include <x86/registers.h>

#define INDEX_BITS    9
#define TABLE_ENTRIES (1 << INDEX_BITS)
#define ADDRESS_MASK  0x000ffffffffff000ULL

/* Levels count from the table of 4 KiB pages. */
#define SMALL_PAGES 1
#define LARGE_PAGES 2
#define GIBIBYTES   3

/* How much one entry maps. */
static inline uint64_t size_at(unsigned level)
{
    return (uint64_t)PAGE_SIZE << (level - 1) * INDEX_BITS;
}

static inline uint64_t *table_in(uint64_t entry)
{
    return (uint64_t *)(uintptr_t)(entry & ADDRESS_MASK);
}

static inline uint64_t *entry_in(uint64_t *table, uint64_t address, unsigned level)
{
    return &table[(address / PAGE_SIZE >> (level - 1) * INDEX_BITS) % TABLE_ENTRIES];
}
