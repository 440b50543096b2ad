/* The memory map as a BIOS reports it. */
#pragma once

#include <contract/e820.h>

#include "memory/map.h"

/*
 * Uses up to `strongest_free` count as free. `entries` needs room for as many as the map has
 * ranges; the caller fills in the report's address of it.
 */
struct memory_report report_memory(const struct memory_map *map, enum memory_use strongest_free,
                                   struct e820_entry *entries);

/* The same in at most 12 entries, or else 32, as far as an eighth of the memory pays for that. */
struct memory_report report_memory_briefly(const struct memory_map *map,
                                           enum memory_use strongest_free,
                                           struct e820_entry *entries);
