#include <x86/registers.h>

#include "assist/board/low_memory.h"
#include "loader/assist/stand_ins.h"
#include "loader/firmware/allocate.h"

static bool is_hole(const struct memory_map *map, unsigned page)
{
    const struct memory_range *range = memory_map_find(map, page * PAGE_SIZE);

    /* Firmware often reserves page 0, or leaves it out, only to catch null pointers. */
    if (!page)
        return range && range->use > MEMORY_RESERVED;
    return !range || range->use > MEMORY_BOOT_SERVICES;
}

static bool cover_holes(struct memory_map *map)
{
    for (unsigned page = 0; page < CONVENTIONAL_PAGES; page++)
        low_memory.hole_count += is_hole(map, page);
    if (!low_memory.hole_count)
        return true;

    uint8_t *next = allocate_private(low_memory.hole_count * PAGE_SIZE);
    for (unsigned page = 0; next && page < CONVENTIONAL_PAGES; page++) {
        if (is_hole(map, page)) {
            low_memory.covers[page] = next;
            next += PAGE_SIZE;
        }
    }
    memory_map_forget_below(map, CONVENTIONAL_END);
    return next && memory_map_add(map, 0, CONVENTIONAL_END, MEMORY_BOOT_SERVICES);
}

bool low_memory_stand_in(struct plan *plan, struct problem *problem)
{
    bool wants_rom_area = !plan->bios.rom && plan->settings.rom != ROM_NO;

    if (wants_rom_area)
        plan->bios.rom = low_memory.rom_area = allocate_private(ROM_AREA_SIZE);
    return ((low_memory.rom_area || !wants_rom_area) && cover_holes(&plan->snapshot.map)) ||
           refuse(problem, "no memory left below 4 GiB for the assist's first megabyte");
}
