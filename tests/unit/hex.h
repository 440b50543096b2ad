/* Bytes as text, "FA AB 83", so that a test reads like a datasheet and a failure shows them all. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HEX_ROOM 1024

static inline void hex_append(char *text, unsigned byte)
{
    size_t length = strlen(text);

    snprintf(text + length, HEX_ROOM - length, length ? " %02X" : "%02X", byte);
}

/* Returns how many there were. */
static inline size_t hex_parse(const char *text, unsigned char *bytes)
{
    size_t count = 0;

    for (char *end; *text; text = end)
        bytes[count++] = strtoul(text, &end, 16);
    return count;
}
