/* The 8042's two ports, which the A20 gate shares with the keyboard and the mouse. */
#pragma once

#include <hw/ps2.h>
#include <stdint.h>

/* Waits, for a bounded time, until the controller can take the byte. */
void ps2_write(uint16_t port, uint8_t value);
