#include "memory/report.h"

#include <hw/memory_map.h>

#include "memory/shorten.h"

#define TEXTBOOK_ENTRIES  12 /* in a buffer of 256 bytes */
#define OLD_LINUX_ENTRIES 32
#define SHARE_TO_GIVE_UP  8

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

static uint32_t list_ranges(const struct memory_map *map, enum memory_use strongest_free,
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
    return count;
}

struct memory_report report_memory(const struct memory_map *map, enum memory_use strongest_free,
                                   struct e820_entry *entries)
{
    return (struct memory_report){
        .entry_count = list_ranges(map, strongest_free, entries),
        .conventional_kib = free_kib(map, strongest_free, 0),
        .extended_kib = free_kib(map, strongest_free, EXTENDED_MEMORY),
        .above_16_mib_kib = free_kib(map, strongest_free, ISA_MEMORY_END),
    };
}

static uint64_t usable_below(const struct e820_entry *entries, uint32_t count, uint64_t end)
{
    uint64_t size = 0;

    for (const struct e820_entry *each = entries; each < entries + count; each++)
        if (each->type == E820_USABLE && each->start < end)
            size += lesser(each->size, end - each->start);
    return size;
}

struct memory_report report_memory_briefly(const struct memory_map *map,
                                           enum memory_use strongest_free,
                                           struct e820_entry *entries)
{
    struct memory_report report = report_memory(map, strongest_free, entries);
    uint32_t count = report.entry_count;
    /* Memory above 4 GiB is no comfort to a program of that age. */
    const struct shortening best = {
        TEXTBOOK_ENTRIES, usable_below(entries, count, FOUR_GIB) / SHARE_TO_GIVE_UP, false};
    const struct shortening enough = {
        OLD_LINUX_ENTRIES, usable_below(entries, count, UINT64_MAX) / SHARE_TO_GIVE_UP, true};

    if ((report.entry_count = e820_shorten(entries, count, best)) > best.most_entries)
        report.entry_count =
            e820_shorten(entries, list_ranges(map, strongest_free, entries), enough);
    return report;
}
