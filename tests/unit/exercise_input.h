#pragma once

#include <stddef.h>
#include <stdint.h>

/*
 * Takes any bytes as a script for a guest at the 8042's ports, and for the keyboards and mice that
 * feed it. It aborts if a key comes twice or sticks, or if the chip is not ready when it said.
 */
void exercise_input(const uint8_t *script, size_t size);
