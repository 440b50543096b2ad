/* The firmware's keyboards and mice, for a BIOS that runs without the assist. See upcall.h. */
#pragma once

#include <stdint.h>

uint8_t keyboard_next_byte(void);
uint32_t mouse_answer(uint8_t byte);
uint32_t mouse_next_packet(void);
