#include "loader/formats/compressed/inflate.h"

#include "loader/formats/compressed/block_codes.h"

enum block_type {
    BLOCK_STORED,
    BLOCK_FIXED,
    BLOCK_DYNAMIC
};

#define SHORTEST_MATCH 3
#define LONGEST_MATCH  258
#define WORD           sizeof(uint64_t)

/*
 * Lengths and distances are like floating-point numbers: the symbol gives the size and the top
 * `precision` bits after the leading 1, and extra bits give the rest.
 */
#define LENGTH_PRECISION   2
#define DISTANCE_PRECISION 1

HOT unsigned take_number(struct bits *in, unsigned symbol, unsigned precision)
{
    unsigned leading_one = 1 << precision;

    if (symbol < leading_one)
        return symbol;

    unsigned extra = (symbol >> precision) - 1;
    return ((leading_one | (symbol & (leading_one - 1))) << extra) + bits_take(in, extra);
}

/* May write up to a word too many. */
HOT void copy_by_words(uint8_t *to, size_t distance, size_t length)
{
    const uint8_t *from = to - distance, *end = to + length;

    if (distance == 1) {
        for (uint64_t word = *from * (UINT64_MAX / UINT8_MAX); to < end; to += WORD)
            __builtin_memcpy(to, &word, WORD);
    } else if (distance >= WORD) {
        for (; to < end; to += WORD, from += WORD)
            __builtin_memcpy(to, from, WORD);
    } else {
        while (to < end)
            *to++ = *from++;
    }
}

HOT enum inflate_result take_symbols(struct bits *in, struct output *out, size_t start,
                                     const struct block_codes *codes)
{
    while (!bits_ran_out(in) && out->size <= out->limit) {
        /* One fill is enough for a whole match. */
        bits_fill(in);

        unsigned symbol = huffman_take(&codes->literals, in);
        if (symbol < END_OF_BLOCK) {
            if (out->size < out->room)
                out->bytes[out->size] = symbol;
            out->size++;
            continue;
        }
        if (symbol == END_OF_BLOCK || symbol > LAST_LENGTH)
            return symbol == END_OF_BLOCK ? INFLATE_OK : INFLATE_DAMAGED;

        size_t length =
            symbol == LAST_LENGTH
                ? LONGEST_MATCH
                : SHORTEST_MATCH + take_number(in, symbol - FIRST_LENGTH, LENGTH_PRECISION);
        symbol = huffman_take(&codes->distances, in);
        if (symbol > LAST_DISTANCE)
            return INFLATE_DAMAGED;

        size_t distance = 1 + take_number(in, symbol, DISTANCE_PRECISION);
        if (distance > out->size - start)
            return INFLATE_DAMAGED;
        if (out->size + length + WORD <= out->room)
            copy_by_words(out->bytes + out->size, distance, length);
        else
            for (size_t i = out->size; i < out->size + length && i < out->room; i++)
                out->bytes[i] = out->bytes[i - distance];
        out->size += length;
    }
    return INFLATE_OK;
}

/* Works on copies: for all that the compiler knows, storing a byte could change the originals. */
static enum inflate_result take_coded_block(struct bits *in, struct output *out, size_t start,
                                            const struct block_codes *codes)
{
    struct bits own_in = *in;
    struct output own_out = *out;
    enum inflate_result result = take_symbols(&own_in, &own_out, start, codes);

    *in = own_in;
    out->size = own_out.size;
    return result;
}

static enum inflate_result take_stored_block(struct bits *in, struct output *out)
{
    bits_align(in);

    uint16_t size = bits_read(in, 16);
    if ((size ^ bits_read(in, 16)) != UINT16_MAX)
        return INFLATE_DAMAGED;
    inflate_stored(in, out, size);
    return INFLATE_OK;
}

void inflate_stored(struct bits *in, struct output *out, size_t size)
{
    size_t left = out->size < out->room ? out->room - out->size : 0;
    size_t kept = lesser(size, left);

    if (kept)
        bits_copy(in, out->bytes + out->size, kept);
    bits_copy(in, NULL, size - kept);
    out->size += size;
}

enum inflate_result inflate_stream(struct bits *in, struct output *out)
{
    enum inflate_result result = INFLATE_OK;
    struct block_codes codes;
    size_t start = out->size;

    for (bool is_last = false; !is_last && result == INFLATE_OK;) {
        is_last = bits_read(in, 1);

        enum block_type type = bits_read(in, 2);
        if (type == BLOCK_STORED)
            result = take_stored_block(in, out);
        else if (type == BLOCK_FIXED ? block_codes_fix(&codes)
                                     : type == BLOCK_DYNAMIC && block_codes_read(&codes, in))
            result = take_coded_block(in, out, start, &codes);
        else
            result = INFLATE_DAMAGED;

        if (bits_ran_out(in))
            result = INFLATE_CUT_SHORT;
        else if (out->size > out->limit)
            result = INFLATE_TOO_LONG;
    }
    return result;
}
