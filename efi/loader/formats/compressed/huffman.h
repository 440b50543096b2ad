/* Deflate's prefix codes (RFC 1951, 3.2.2), of which only each symbol's length is stored. */
#pragma once

#include "loader/formats/compressed/bits.h"

#define LONGEST_CODE 15
#define MOST_SYMBOLS 288
#define NO_SYMBOL    MOST_SYMBOLS

/* A code of up to this length takes one look into a table. Longer ones are rare. */
#define QUICK_BITS 10

struct decoded {
    uint16_t symbol, length;
};

struct huffman {
    struct decoded quick[1 << QUICK_BITS]; /* by the next bits; the length is 0 for a longer code */
    uint16_t counts[LONGEST_CODE + 1];     /* of the codes of each length */
    uint16_t symbols[MOST_SYMBOLS];        /* in the order of their codes */
};

/* False unless the codes use up every pattern of bits. Only a lone code of one bit need not. */
bool huffman_build(struct huffman *code, const uint8_t *lengths, unsigned count);

struct decoded huffman_search(const struct huffman *code, unsigned bits);

/* From the bits in hand. NO_SYMBOL if they start no code. */
HOT unsigned huffman_take(const struct huffman *code, struct bits *in)
{
    struct decoded found = code->quick[in->hand % (1 << QUICK_BITS)];

    if (__builtin_expect(!found.length, false))
        found = huffman_search(code, in->hand);
    bits_take(in, found.length);
    return found.symbol;
}
