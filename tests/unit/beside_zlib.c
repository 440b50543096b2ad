#include "beside_zlib.h"

#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "loader/formats/compressed/crc32.h"
#include "require.h"

/* Each piece is on the heap by itself, so that the sanitizer sees a read past it or after it. */
struct pieces {
    struct supply supply;
    const uint8_t *next;
    size_t left, piece_size;
    uint8_t *copy;
};

static size_t next_piece(struct supply *supply, const uint8_t **piece)
{
    struct pieces *pieces = (struct pieces *)supply;
    size_t size = pieces->left < pieces->piece_size ? pieces->left : pieces->piece_size;

    if (size) {
        free(pieces->copy);
        *piece = pieces->copy = malloc(size);
        REQUIRE(pieces->copy);
        memcpy(pieces->copy, pieces->next, size);
        pieces->next += size;
        pieces->left -= size;
    }
    return size;
}

static enum inflate_result compare(struct pieces pieces, size_t room, const z_stream *theirs,
                                   bool is_good)
{
    const uint8_t *expected = theirs->next_out - theirs->total_out;
    struct bits in = {.supply = &pieces.supply};
    struct output out = {room ? malloc(room) : NULL, room, .limit = MOST_INFLATED};
    enum inflate_result result = inflate_stream(&in, &out);

    REQUIRE((result == INFLATE_OK) == is_good);
    if (is_good) {
        REQUIRE(out.size == theirs->total_out);
        REQUIRE(pieces.left + (in.end - in.next) + in.count / BYTE_BITS == theirs->avail_in);
        REQUIRE(!room || (out.bytes && !memcmp(out.bytes, expected, room)));
    }
    free(out.bytes);
    free(pieces.copy);
    return result;
}

enum inflate_result inflate_beside_zlib(const uint8_t *bytes, size_t size, size_t piece_size)
{
    static uint8_t expected[MOST_INFLATED];
    struct pieces pieces = {{next_piece}, bytes, size, piece_size, NULL};
    z_stream theirs = {
        .next_in = bytes, .avail_in = size, .next_out = expected, .avail_out = sizeof(expected)};

    REQUIRE(inflateInit2(&theirs, -MAX_WBITS) == Z_OK);

    bool is_good = inflate(&theirs, Z_FINISH) == Z_STREAM_END;
    inflateEnd(&theirs);
    REQUIRE(!is_good ||
            crc32_of(expected, theirs.total_out) == crc32(0, expected, theirs.total_out));
    compare(pieces, theirs.total_out / 2, &theirs, is_good);
    return compare(pieces, theirs.total_out, &theirs, is_good);
}
