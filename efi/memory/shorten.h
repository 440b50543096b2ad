/* Old programs have room for only so many ranges, and overrun it or lose the rest. */
#pragma once

#include <contract/e820.h>
#include <stdbool.h>

struct shortening {
    uint32_t most_entries;
    uint64_t most_lost; /* bytes of usable memory */
    bool spans_gaps;    /* addresses that no entry had may become reserved too */
};

/*
 * Joins neighbours into reserved ranges, the cheapest first, until one of the two limits is met.
 * What int 12h, 88h and E801h report stays. Returns the new count.
 */
uint32_t e820_shorten(struct e820_entry *entries, uint32_t count, struct shortening limits);
