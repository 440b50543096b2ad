#include "loader/formats/room.h"

#include <x86/registers.h>

static uint32_t find_between(const struct launch *launch, uint64_t start, uint64_t end,
                             uint64_t size, uint32_t alignment)
{
    for (;;) {
        start = align_up(start, alignment);
        if (start >= end || size > end - start)
            return 0;

        const struct placement *taken = placement_within(launch, start, start + size);
        if (!taken)
            return start;
        start = (uint64_t)taken->address + taken->size;
    }
}

uint32_t find_low_room(const struct load *load, uint32_t start, uint32_t size)
{
    return find_between(load->launch, start, load->conventional_end, size, PAGE_SIZE);
}

uint32_t find_high_room(const struct load *load, uint64_t start, uint64_t size, uint32_t alignment)
{
    uint64_t run_start = 0, run_end = 0;

    for (size_t i = 0; i < load->map->count; i++) {
        const struct memory_range *range = &load->map->ranges[i];

        /* The loader's own memory is still in use while the placements are carried out. */
        if (range->use != MEMORY_FREE && range->use != MEMORY_BOOT_SERVICES)
            continue;
        if (range->start != run_end)
            run_start = range->start;
        run_end = range->end;

        uint32_t found = find_between(load->launch, greater(start, run_start),
                                      lesser(run_end, FOUR_GIB), size, alignment);
        if (found)
            return found;
    }
    return 0;
}
