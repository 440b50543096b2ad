/* The BIOS's own messages, on the screen and the serial console. */
#pragma once

#include <stdint.h>

void print(const char *text);
void print_hex(uint32_t value, unsigned digits);
void print_decimal(uint32_t value);

/* Starts a fresh line with "downshift: " and the text. */
void print_message(const char *text);
