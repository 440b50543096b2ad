#include "memory/report.h"

#include <hw/memory_map.h>

#define ISA_MEMORY_END (16 * MIB)

static enum e820_type type_of(enum memory_use use, enum memory_use strongest_free)
{
    switch (use) {
    case MEMORY_ACPI_TABLES:
        return E820_ACPI;
    case MEMORY_ACPI_NVS:
        return E820_NVS;
    case MEMORY_UNUSABLE:
        return E820_UNUSABLE;
    case MEMORY_PERSISTENT:
        return E820_PERSISTENT;
    default:
        return use <= strongest_free ? E820_USABLE : E820_RESERVED;
    }
}

static uint32_t free_kib(const struct memory_map *map, enum memory_use strongest_free,
                         uint64_t start)
{
    return (lesser(memory_map_reach(map, start, strongest_free), FOUR_GIB) - start) / KIB;
}

struct memory_report report_memory(const struct memory_map *map, enum memory_use strongest_free,
                                   struct e820_entry *entries)
{
    uint32_t count = 0;

    for (const struct memory_range *range = map->ranges; range < map->ranges + map->count;
         range++) {
        struct e820_entry entry = {range->start, range->end - range->start,
                                   type_of(range->use, strongest_free)};

        if (count && entries[count - 1].type == entry.type &&
            entries[count - 1].start + entries[count - 1].size == entry.start)
            entries[count - 1].size += entry.size;
        else
            entries[count++] = entry;
    }
    return (struct memory_report){
        .entry_count = count,
        .conventional_kib = free_kib(map, strongest_free, 0),
        .extended_kib = free_kib(map, strongest_free, EXTENDED_MEMORY),
        .above_16_mib_kib = free_kib(map, strongest_free, ISA_MEMORY_END),
    };
}
