#include "loader/formats/compressed/gzip.h"

#include "loader/formats/compressed/crc32.h"

#define ID1        0x1f
#define ID2        0x8b
#define CM_DEFLATE 8

#define FLAG_FHCRC    0x02
#define FLAG_FEXTRA   0x04
#define FLAG_FNAME    0x08
#define FLAG_FCOMMENT 0x10
#define FLAG_RESERVED 0xe0

#define MTIME_XFL_OS_SIZE 6

static uint32_t read_doubleword(struct bits *in)
{
    uint32_t low = bits_read(in, 16);

    return low | bits_read(in, 16) << 16;
}

static bool skip_header(struct bits *in)
{
    unsigned second = bits_read(in, BYTE_BITS), method = bits_read(in, BYTE_BITS);
    unsigned flags = bits_read(in, BYTE_BITS);

    bits_copy(in, NULL, MTIME_XFL_OS_SIZE);
    if (flags & FLAG_FEXTRA)
        bits_copy(in, NULL, bits_read(in, 16));
    for (unsigned text = FLAG_FNAME; text <= FLAG_FCOMMENT; text <<= 1)
        while (flags & text && bits_read(in, BYTE_BITS))
            continue;
    if (flags & FLAG_FHCRC)
        bits_read(in, 16);
    return second == ID2 && method == CM_DEFLATE && !(flags & FLAG_RESERVED);
}

static enum inflate_result take_member(struct bits *in, struct output *out)
{
    size_t start = out->size;
    enum inflate_result result = skip_header(in) ? inflate_stream(in, out) : INFLATE_DAMAGED;

    if (result != INFLATE_OK)
        return result;
    bits_align(in);

    uint32_t checksum = read_doubleword(in), size = read_doubleword(in);
    if (bits_ran_out(in))
        return INFLATE_CUT_SHORT;
    if (size != out->size - start ||
        (size && out->size <= out->room && checksum != crc32_of(out->bytes + start, size)))
        return INFLATE_WRONG_CHECKSUM;
    return INFLATE_OK;
}

enum inflate_result gzip_inflate(struct bits *in, struct output *out)
{
    enum inflate_result result = INFLATE_OK;

    while (result == INFLATE_OK && !bits_ran_out(in)) {
        unsigned first = bits_read(in, BYTE_BITS);

        if (first)
            result = first == ID1 ? take_member(in, out) : INFLATE_DAMAGED;
    }
    return result;
}
