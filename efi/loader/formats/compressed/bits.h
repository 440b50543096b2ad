/* A stream of bits, lowest first, whose bytes arrive in pieces. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "numbers.h"

/* What bits_fill() leaves in hand, unless the stream ends. */
#define BITS_IN_HAND 56

/* -Os would make calls of these, and then the state cannot stay in registers. */
#define HOT static inline __attribute__((always_inline))

struct supply {
    /* Gives the next piece and its size, which is 0 at the end. */
    size_t (*next_piece)(struct supply *self, const uint8_t **piece);
};

struct bits {
    const uint8_t *next, *end;
    uint64_t hand;
    int count; /* of the bits in hand. Below 0 for good, once more were taken than there are */
    struct supply *supply;
};

/* By value, for the same reason. */
struct bits bits_filled_slowly(struct bits in);

HOT void bits_fill(struct bits *in)
{
    uint64_t word;

    if (in->end - in->next < (ptrdiff_t)sizeof(word)) {
        *in = bits_filled_slowly(*in);
        return;
    }
    /* The bits above the count are the right ones, so it does no harm to add them again later. */
    __builtin_memcpy(&word, in->next, sizeof(word));
    in->hand |= word << in->count;
    in->next += (unsigned)(BITS_IN_HAND + BYTE_BITS - 1 - in->count) / BYTE_BITS;
    in->count |= BITS_IN_HAND;
}

/* At most 16 of those in hand. */
HOT unsigned bits_take(struct bits *in, unsigned count)
{
    unsigned value = in->hand & ((1U << count) - 1);

    in->hand >>= count;
    in->count -= count;
    return value;
}

static inline bool bits_ran_out(const struct bits *in)
{
    return in->count < 0;
}

/* Fills, and takes at most 16. Zeros follow the end. */
unsigned bits_read(struct bits *in, unsigned count);

/* Skips to the start of a byte. */
void bits_align(struct bits *in);

/* From the start of a byte. With `to` NULL, the bytes are skipped. */
void bits_copy(struct bits *in, uint8_t *to, size_t size);
