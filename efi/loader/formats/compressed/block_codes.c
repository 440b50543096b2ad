#include "loader/formats/compressed/block_codes.h"

#include "text/bytes.h"

#define MOST_DISTANCES 32

/* The header's own symbols are code lengths, and these three. */
#define REPEAT_LAST 16
static const struct repeat {
    uint8_t extra_bits, least;
} repeats[] = {{2, 3}, {3, 3} /* zeros */, {7, 11} /* more zeros */};

static const uint8_t header_order[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                       11, 4,  12, 3, 13, 2, 14, 1, 15};

static bool build(struct block_codes *codes, const uint8_t *lengths, unsigned literals,
                  unsigned distances)
{
    return lengths[END_OF_BLOCK] && huffman_build(&codes->literals, lengths, literals) &&
           huffman_build(&codes->distances, lengths + literals, distances);
}

bool block_codes_fix(struct block_codes *codes)
{
    static const struct {
        uint8_t count, length;
    } runs[] = {{144, 8}, {112, 9}, {24, 7}, {8, 8}, {MOST_DISTANCES, 5}};
    uint8_t lengths[MOST_SYMBOLS + MOST_DISTANCES], *next = lengths;

    for (size_t i = 0; i < COUNT_OF(runs); next += runs[i++].count)
        memset(next, runs[i].length, runs[i].count);
    return build(codes, lengths, MOST_SYMBOLS, MOST_DISTANCES);
}

static bool read_lengths(const struct huffman *code, struct bits *in, uint8_t *lengths,
                         unsigned count)
{
    for (unsigned done = 0, run; done < count; done += run) {
        *in = bits_filled_slowly(*in);

        unsigned symbol = huffman_take(code, in);
        if (symbol == NO_SYMBOL || (symbol == REPEAT_LAST && !done))
            return false;
        run = 1;
        if (symbol >= REPEAT_LAST) {
            const struct repeat *repeat = &repeats[symbol - REPEAT_LAST];

            run = repeat->least + bits_read(in, repeat->extra_bits);
            symbol = symbol == REPEAT_LAST ? lengths[done - 1] : 0;
        }
        if (run > count - done)
            return false;
        memset(lengths + done, symbol, run);
    }
    return true;
}

bool block_codes_read(struct block_codes *codes, struct bits *in)
{
    uint8_t lengths[MOST_SYMBOLS + MOST_DISTANCES] = {0};
    unsigned literals = FIRST_LENGTH + bits_read(in, 5); /* HLIT */
    unsigned distances = 1 + bits_read(in, 5);           /* HDIST */
    unsigned header_lengths = 4 + bits_read(in, 4);      /* HCLEN */
    struct huffman *header_code = &codes->literals;

    for (unsigned i = 0; i < header_lengths; i++)
        lengths[header_order[i]] = bits_read(in, 3);
    return literals <= LAST_LENGTH + 1 && distances <= LAST_DISTANCE + 1 &&
           huffman_build(header_code, lengths, COUNT_OF(header_order)) &&
           read_lengths(header_code, in, lengths, literals + distances) &&
           build(codes, lengths, literals, distances);
}
