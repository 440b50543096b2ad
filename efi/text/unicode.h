/* UTF-8, which the loader works in, and the firmware's UTF-16. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define REPLACEMENT_CHARACTER 0xfffd
#define UTF8_MAX_BYTES        4

/* Reads one character and steps past it. A malformed byte reads as the replacement character. */
uint32_t utf8_next(const char **text);

/* Returns the number of bytes written. */
size_t utf8_encode(char *to, uint32_t character);

/* Both terminate the result and return the room that it needs, which may be more than it got. */
size_t utf8_to_utf16(uint16_t *to, size_t room, const char *text);
size_t utf16_to_utf8(char *to, size_t room, const uint16_t *text, size_t max_units);
