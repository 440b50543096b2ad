#include "memory/map.h"

#include "text/bytes.h"

/* The index of the first range that ends after an address. */
static size_t first_after(const struct memory_map *map, uint64_t address)
{
    size_t low = 0, high = map->count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (map->ranges[middle].end <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool insert(struct memory_map *map, size_t index, struct memory_range range)
{
    if (map->count == map->capacity)
        return false;
    for (size_t later = map->count++; later > index; later--)
        map->ranges[later] = map->ranges[later - 1];
    map->ranges[index] = range;
    return true;
}

/* Makes an address the boundary between two ranges, if it is inside one. */
static bool split_at(struct memory_map *map, uint64_t address)
{
    size_t index = first_after(map, address);

    if (index == map->count || map->ranges[index].start >= address)
        return true;
    if (!insert(map, index, map->ranges[index]))
        return false;
    map->ranges[index].end = map->ranges[index + 1].start = address;
    return true;
}

static void merge_from(struct memory_map *map, size_t last)
{
    for (size_t next = last + 1; next < map->count; next++) {
        if (map->ranges[last].end == map->ranges[next].start &&
            map->ranges[last].use == map->ranges[next].use)
            map->ranges[last].end = map->ranges[next].end;
        else
            map->ranges[++last] = map->ranges[next];
    }
    map->count = last + 1;
}

static bool append(struct memory_map *map, struct memory_range range)
{
    struct memory_range *last = &map->ranges[map->count - 1];

    if (last->end != range.start || last->use != range.use)
        return insert(map, map->count, range);
    last->end = range.end;
    return true;
}

bool memory_map_add(struct memory_map *map, uint64_t start, uint64_t end, enum memory_use use)
{
    if (start >= end)
        return true;
    /* Firmware mostly lists its ranges in order. */
    if (map->count && start >= map->ranges[map->count - 1].end)
        return append(map, (struct memory_range){start, end, use});
    if (!split_at(map, start) || !split_at(map, end))
        return false;

    size_t first = first_after(map, start);
    for (size_t index = first; start < end; start = map->ranges[index++].end) {
        uint64_t gap_end = index < map->count ? map->ranges[index].start : end;
        if (gap_end > start) {
            if (!insert(map, index, (struct memory_range){start, lesser(gap_end, end), use}))
                return false;
        } else if (map->ranges[index].use < use) {
            map->ranges[index].use = use;
        }
    }
    merge_from(map, first ? first - 1 : 0);
    return true;
}

void memory_map_forget_below(struct memory_map *map, uint64_t address)
{
    size_t first = first_after(map, address);

    map->count -= first;
    memmove(map->ranges, &map->ranges[first], map->count * sizeof(*map->ranges));
    if (map->count && map->ranges[0].start < address)
        map->ranges[0].start = address;
}

uint64_t memory_map_reach(const struct memory_map *map, uint64_t start, enum memory_use strongest)
{
    for (size_t i = first_after(map, start);
         i < map->count && map->ranges[i].start <= start && map->ranges[i].use <= strongest; i++)
        start = map->ranges[i].end;
    return start;
}

const struct memory_range *memory_map_find(const struct memory_map *map, uint64_t address)
{
    size_t index = first_after(map, address);

    return index < map->count && map->ranges[index].start <= address ? &map->ranges[index] : NULL;
}

const char *memory_use_name(enum memory_use use)
{
    static const char *const names[] = {
        [MEMORY_FREE] = "free memory",
        [MEMORY_LOADER] = "loader memory",
        [MEMORY_BOOT_SERVICES] = "boot-services memory",
        [MEMORY_ACPI_TABLES] = "ACPI tables",
        [MEMORY_PERSISTENT] = "persistent memory",
        [MEMORY_RESERVED] = "reserved memory",
        [MEMORY_RUNTIME] = "runtime-services memory",
        [MEMORY_ACPI_NVS] = "ACPI NVS",
        [MEMORY_UNUSABLE] = "faulty memory",
    };

    return names[use];
}
