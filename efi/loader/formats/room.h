/* Finds addresses for what a kernel may have anywhere. */
#pragma once

#include "loader/formats/load.h"

/*
 * The lowest aligned address from `start` on where `size` bytes will be free after the exit, below
 * 4 GiB and clear of the placements so far. 0 if there is none.
 */
uint32_t find_high_room(const struct load *load, uint64_t start, uint64_t size, uint32_t alignment);

/* The same in conventional memory, page-aligned. */
uint32_t find_low_room(const struct load *load, uint32_t start, uint32_t size);
