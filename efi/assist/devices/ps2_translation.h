/* The 8042's table from scan code set 2 to set 1. Prefixes and answers stay as they are. */
#pragma once

#include <stdint.h>

uint8_t set_2_to_set_1(uint8_t byte);

/* The byte that the 8042 turns into this one. */
uint8_t set_1_to_set_2(uint8_t byte);
