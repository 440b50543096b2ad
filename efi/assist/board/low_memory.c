#include "assist/board/low_memory.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "assist/board/memory.h"
#include "handoff/rom_test.h"

struct low_memory low_memory;
static bool has_upper_ram;

static bool supplies_rom_area(const struct plan *plan)
{
    has_upper_ram = plan->bios.has_upper_ram;
    return low_memory.rom_area;
}

static void map_rom_area(__attribute__((unused)) struct handoff *handoff,
                         __attribute__((unused)) void *memory)
{
    for (uint32_t offset = 0; offset < ROM_AREA_SIZE; offset += PAGE_SIZE)
        if (has_upper_ram || !is_upper_memory(ROM_AREA + offset))
            memory_remap(ROM_AREA + offset, low_memory.rom_area + offset);
}

static bool has_holes(__attribute__((unused)) const struct plan *plan)
{
    return low_memory.hole_count;
}

static void map_covers(__attribute__((unused)) struct handoff *handoff,
                       __attribute__((unused)) void *memory)
{
    for (unsigned page = 0; page < CONVENTIONAL_PAGES; page++)
        if (low_memory.covers[page])
            memory_remap(page * PAGE_SIZE, low_memory.covers[page]);
}

const struct part rom_area_part = {supplies_rom_area, .start = map_rom_area};
const struct part holes_part = {has_holes, .start = map_covers};
