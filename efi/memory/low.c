#include "memory/low.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

bool plan_low_memory(const struct memory_map *map, uint32_t bios_size, uint32_t *bios_address,
                     struct problem *problem)
{
    /* Whatever the firmware has in page 0, it gets back for each call. */
    const struct memory_range *first = memory_map_find(map, 0);
    if (first && first->use == MEMORY_UNUSABLE)
        return refuse(problem, "the firmware keeps page 0 (%s), where the interrupt table must go",
                      memory_use_name(first->use));

    uint64_t reach = memory_map_reach(map, PAGE_SIZE, MEMORY_BOOT_SERVICES);
    uint32_t end = align_down(lesser(reach, CONVENTIONAL_END), KIB);
    if (end < LEAST_CONVENTIONAL_MEMORY + bios_size) {
        const struct memory_range *obstacle = memory_map_find(map, reach);
        return refuse(problem,
                      "low memory ends at %Xh (%s follows), and %Xh is the least that works", end,
                      obstacle ? memory_use_name(obstacle->use) : "a hole",
                      LEAST_CONVENTIONAL_MEMORY + bios_size);
    }
    *bios_address = end - bios_size;
    return true;
}

bool mark_low_memory(struct memory_map *map, uint32_t bios_address, uint32_t bios_size)
{
    /* Whatever the firmware said of the memory below the BIOS, it is the payload's now. */
    memory_map_forget_below(map, bios_address);
    return memory_map_add(map, 0, bios_address, MEMORY_LOADER) &&
           memory_map_add(map, bios_address, bios_address + bios_size, MEMORY_RESERVED) &&
           memory_map_add(map, CONVENTIONAL_END, EXTENDED_MEMORY, MEMORY_RESERVED);
}

const struct memory_range *rom_area_user(const struct memory_map *map)
{
    for (const struct memory_range *range = map->ranges; range < map->ranges + map->count; range++)
        if (range->start < ROM_AREA + ROM_AREA_SIZE && range->end > ROM_AREA &&
            range->use != MEMORY_FREE && range->use != MEMORY_RESERVED)
            return range;
    return NULL;
}
