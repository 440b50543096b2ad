/* The firmware's keyboards and mice, for a BIOS that has no 8042 to read them from. */
#pragma once

#include <stdint.h>

/* The next set 1 scan code byte, or 0. */
uint8_t keyboard_next_byte(void);
