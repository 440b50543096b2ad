#pragma once

#include <hw/memory_map.h>
#include <stdbool.h>
#include <stdint.h>

/* Writes to every page, reads back, and restores what was there. */
bool rom_area_holds_data(uint8_t *area, bool with_upper_memory);

static inline bool is_upper_memory(uint32_t address)
{
    return address >= UPPER_MEMORY && address < SYSTEM_ROM;
}
