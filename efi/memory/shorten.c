#include "memory/shorten.h"

#include <hw/memory_map.h>

#include "numbers.h"
#include "text/bytes.h"

/* A range keeps a type such as "ACPI tables" unless that costs more memory than this. */
#define WORTH_OF_A_TYPE (2 * MIB)
#define PRICELESS       UINT64_MAX

static uint64_t end_of(const struct e820_entry *entry)
{
    return entry->start + entry->size;
}

static bool holds(const struct e820_entry *entry, uint64_t address)
{
    return address - entry->start < entry->size;
}

static bool must_stay(const struct e820_entry *entry)
{
    if (entry->type != E820_USABLE)
        return entry->type == E820_PERSISTENT;
    return holds(entry, 0) || holds(entry, EXTENDED_MEMORY) || holds(entry, ISA_MEMORY_END);
}

static uint64_t usable_size(const struct e820_entry *entry)
{
    return entry->type == E820_USABLE ? entry->size : 0;
}

static uint64_t worth_of(const struct e820_entry *entry)
{
    return entry->type > E820_RESERVED ? WORTH_OF_A_TYPE : usable_size(entry);
}

static uint64_t price_of_joining(const struct e820_entry pair[2], struct shortening limits)
{
    uint64_t gap = pair[1].start - end_of(pair);

    if (must_stay(pair) || must_stay(pair + 1) || (gap && !limits.spans_gaps) ||
        usable_size(pair) + usable_size(pair + 1) > limits.most_lost)
        return PRICELESS;
    return worth_of(pair) + worth_of(pair + 1) + gap;
}

uint32_t e820_shorten(struct e820_entry *entries, uint32_t count, struct shortening limits)
{
    for (;;) {
        struct e820_entry *cheapest = NULL;
        uint64_t lowest = PRICELESS;

        for (struct e820_entry *pair = entries; lowest && pair + 1 < entries + count; pair++) {
            uint64_t price = price_of_joining(pair, limits);

            if (price < lowest) {
                lowest = price;
                cheapest = pair;
            }
        }
        /* What costs nothing is two reserved ranges that an earlier round has made meet. */
        if (!cheapest || (count <= limits.most_entries && lowest))
            return count;
        limits.most_lost -= usable_size(cheapest) + usable_size(cheapest + 1);
        *cheapest = (struct e820_entry){cheapest->start, end_of(cheapest + 1) - cheapest->start,
                                        E820_RESERVED};
        count--;
        memmove(cheapest + 1, cheapest + 2, (entries + count - (cheapest + 1)) * sizeof(*entries));
    }
}
