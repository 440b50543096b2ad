#include "loader/formats/compressed/crc32.h"

#define POLYNOMIAL  0xedb88320 /* lowest power first */
#define BYTE_VALUES 256
/* This many bytes go in at once, each by a table of its own, so that none waits for another. */
#define SLICES 16

/* effects[n][byte] is what the byte adds to the remainder when n more bytes follow it. */
static void make_tables(uint32_t effects[SLICES][BYTE_VALUES])
{
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        uint32_t remainder = byte;

        for (unsigned bit = 0; bit < 8 * SLICES; bit++) {
            remainder = remainder >> 1 ^ (remainder & 1 ? POLYNOMIAL : 0);
            effects[bit / 8][byte] = remainder;
        }
    }
}

uint32_t crc32_of(const uint8_t *bytes, size_t size)
{
    uint32_t effects[SLICES][BYTE_VALUES], remainder = UINT32_MAX;

    make_tables(effects);
    for (; size >= SLICES; size -= SLICES, bytes += SLICES) {
        uint32_t first, sum = 0;

        __builtin_memcpy(&first, bytes, sizeof(first));
        first ^= remainder;
#pragma GCC unroll 16
        for (unsigned i = SLICES; i--;)
            sum ^=
                effects[SLICES - 1 - i][i < sizeof(first) ? (uint8_t)(first >> 8 * i) : bytes[i]];
        remainder = sum;
    }
    while (size--)
        remainder = remainder >> 8 ^ effects[0][(uint8_t)remainder ^ *bytes++];
    return ~remainder;
}
