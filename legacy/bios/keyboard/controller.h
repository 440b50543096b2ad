/* The 8042. Every wait is bounded. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "frame/ps2_port.h"

#define PS2_NO_ANSWER (-1)

/* Sends the keyboard a command with one argument. IRQ1 brings the acknowledgements. */
void ps2_tell_keyboard(uint8_t command, uint8_t argument);

/* Returns true if the byte was such an acknowledgement, and no key. */
bool ps2_take_answer(uint8_t byte);

/*
 * The rest wait for an answer themselves, so they are for setting up, with interrupts off. A key
 * that comes meanwhile is not lost.
 */
int ps2_read(bool from_mouse, uint32_t microseconds);
bool ps2_command(bool to_mouse, uint8_t byte);

/* Returns the configuration as it was. */
uint8_t ps2_configure(uint8_t clear, uint8_t set);
