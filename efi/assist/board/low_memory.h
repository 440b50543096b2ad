/* RAM for the parts of the first megabyte that the firmware or the chipset keeps to itself. */
#pragma once

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "assist/board/board.h"

extern const struct part rom_area_part, holes_part;

#define CONVENTIONAL_PAGES (CONVENTIONAL_END / PAGE_SIZE)

/* The loader fills this in. */
extern struct low_memory {
    uint8_t *rom_area; /* NULL if the machine's own will do */
    uint8_t *covers[CONVENTIONAL_PAGES];
    unsigned hole_count;
} low_memory;
