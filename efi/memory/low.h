/* Where the BIOS goes in the first 640 KiB. */
#pragma once

#include "memory/map.h"
#include "text/problem.h"

/* Enough for a boot sector, or for the largest .COM program. */
#define LEAST_CONVENTIONAL_MEMORY 0x20000

/*
 * The BIOS takes the top of the memory that runs unbroken from address 0, and the payload gets
 * what is below it. A BIOS in the ROM area takes only its EBDA there.
 */
bool plan_low_memory(const struct memory_map *map, uint32_t bios_size, uint32_t *bios_address,
                     struct problem *problem);

/* Makes a map agree with the plan. Returns false if the map is full. */
bool mark_low_memory(struct memory_map *map, uint32_t bios_address, uint32_t bios_size);

/* What the firmware has in the ROM area, or NULL. Many reserve it only because it is no RAM. */
const struct memory_range *rom_area_user(const struct memory_map *map);
