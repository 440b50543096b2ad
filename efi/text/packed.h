/*
 * What the loader carries is packed, by scripts/build/pack.py. The bytes are commands:
 *
 *   0NNNNNNN             N + 1 bytes follow, to be taken as they are
 *   1LLLDDDD DDDDDDDD    repeat L + 3 bytes from D + 1 bytes back; if L is 7, a byte adds to it
 *
 * Eight bytes of padding follow, as unpack() reads whole words.
 */
#pragma once

#include <stdint.h>

struct packed {
    uint32_t size; /* when unpacked */
    uint8_t bytes[];
};

/* Returns `to`. If that is NULL, as from a failed allocation, does nothing. */
void *unpack(void *to, const struct packed *packed);
