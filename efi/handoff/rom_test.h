#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Writes to every page, reads back, and restores what was there. */
bool rom_area_holds_data(uint8_t *area);
