#include "assist/board/low_memory.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "assist/board/memory.h"
#include "firmware/allocate.h"

#define CONVENTIONAL_PAGES (CONVENTIONAL_END / PAGE_SIZE)

static uint8_t *rom_area;
static uint8_t *covers[CONVENTIONAL_PAGES];
static unsigned hole_count;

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
        hole_count += is_hole(map, page);
    if (!hole_count)
        return true;

    uint8_t *next = allocate_private(hole_count * PAGE_SIZE);
    for (unsigned page = 0; next && page < CONVENTIONAL_PAGES; page++) {
        if (is_hole(map, page)) {
            covers[page] = next;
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
        plan->bios.rom = rom_area = allocate_private(ROM_AREA_SIZE);
    return ((rom_area || !wants_rom_area) && cover_holes(&plan->snapshot.map)) ||
           refuse(problem, "no memory left below 4 GiB for the assist's first megabyte");
}

static bool supplies_rom_area(__attribute__((unused)) const struct plan *plan)
{
    return rom_area;
}

static void map_rom_area(__attribute__((unused)) struct handoff *handoff)
{
    for (uint32_t offset = 0; offset < ROM_AREA_SIZE; offset += PAGE_SIZE)
        memory_remap(ROM_AREA + offset, rom_area + offset);
}

static bool has_holes(__attribute__((unused)) const struct plan *plan)
{
    return hole_count;
}

static void map_covers(__attribute__((unused)) struct handoff *handoff)
{
    for (unsigned page = 0; page < CONVENTIONAL_PAGES; page++)
        if (covers[page])
            memory_remap(page * PAGE_SIZE, covers[page]);
}

const struct part rom_area_part = {"the ROM area", supplies_rom_area, .start = map_rom_area};
const struct part holes_part = {"the holes in conventional memory", has_holes, .start = map_covers};
