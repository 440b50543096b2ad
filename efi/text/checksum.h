#pragma once

#include <stddef.h>
#include <stdint.h>

/* What must be added to the bytes for their sum to be 0, as firmware tables have it. */
static inline uint8_t checksum(const void *bytes, size_t size)
{
    uint8_t sum = 0;

    for (const uint8_t *next = bytes; size--;)
        sum -= *next++;
    return sum;
}
