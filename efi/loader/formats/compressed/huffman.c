#include "loader/formats/compressed/huffman.h"

#include "text/bytes.h"

/* A code's highest bit comes first in the stream, so the table's index counts from the top. */
static unsigned next_reversed(unsigned pattern, unsigned length)
{
    unsigned bit = 1 << (length - 1);

    for (; pattern & bit; bit >>= 1)
        pattern ^= bit;
    return pattern | bit;
}

static void fill_quick_table(struct huffman *code)
{
    const uint16_t *symbol = code->symbols;
    unsigned pattern = 0;

    for (unsigned length = 1; length <= QUICK_BITS; length++) {
        for (unsigned left = code->counts[length]; left--; symbol++) {
            for (unsigned i = pattern; i < COUNT_OF(code->quick); i += 1 << length)
                code->quick[i] = (struct decoded){*symbol, length};
            pattern = next_reversed(pattern, length);
        }
    }
}

bool huffman_build(struct huffman *code, const uint8_t *lengths, unsigned count)
{
    unsigned places[LONGEST_CODE + 1], used = 0;
    int unused_patterns = 1;

    memset(code, 0, sizeof(*code));
    for (unsigned symbol = 0; symbol < count; symbol++)
        code->counts[lengths[symbol]]++;
    for (unsigned length = 1; length <= LONGEST_CODE; length++) {
        unused_patterns = 2 * unused_patterns - code->counts[length];
        places[length] = used;
        used += code->counts[length];
    }
    if (unused_patterns && (used > 1 || used != code->counts[1]))
        return false;
    for (unsigned symbol = 0; symbol < count; symbol++)
        if (lengths[symbol])
            code->symbols[places[lengths[symbol]]++] = symbol;
    fill_quick_table(code);
    return true;
}

/* The codes of one length are consecutive numbers, and follow on from the shorter ones. */
struct decoded huffman_search(const struct huffman *code, unsigned bits)
{
    unsigned rank = 0, shorter = 0;

    for (unsigned length = 1; length <= LONGEST_CODE; length++, bits >>= 1) {
        rank = rank << 1 | (bits & 1);
        if (rank < code->counts[length])
            return (struct decoded){code->symbols[shorter + rank], length};
        rank -= code->counts[length];
        shorter += code->counts[length];
    }
    return (struct decoded){NO_SYMBOL, 0};
}
