/*
 * The nested page tables, from the guest's physical addresses to the machine's. Both vendors' have
 * the shape of long mode's, and agree on the bits that allow everything.
 */
#pragma once

#include "assist/tables/mtrr.h"
#include "memory/table_shape.h"

#define NOT_MAPPED UINT64_MAX

struct nested {
    unsigned levels;
    const struct mtrrs *mtrrs; /* NULL where the processor itself looks at the MTRRs */
    /* Pages for tables, which need not be zero. The first one is the root. */
    uint64_t (*pool)[TABLE_ENTRIES];
    unsigned pool_size, used;
};

/* Tables are made for 1 GiB at a time, mapped to itself. Returns false if the pool is empty. */
bool nested_cover(struct nested *nested, uint64_t address);
bool nested_covers(const struct nested *nested, uint64_t address);

/* Takes whole pages out. Returns false if the pool is empty. */
bool nested_remove(struct nested *nested, uint64_t start, uint64_t end);

/* Makes whole pages lead to those from `to` on. Returns false if the pool is empty. */
bool nested_divert(struct nested *nested, uint64_t start, uint64_t end, uint64_t to);

/* The entry for one 4 KiB page, made if need be. NULL if the pool is empty. */
uint64_t *nested_small_entry(struct nested *nested, uint64_t address);

/* What such an entry holds to lead to a page. 0 leads nowhere. */
uint64_t nested_entry_for(const struct nested *nested, uint64_t page);

uint64_t nested_translate(const struct nested *nested, uint64_t address);
