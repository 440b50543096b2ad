/* Deflate (RFC 1951). The whole result lies in memory, so it serves as its own window. */
#pragma once

#include "loader/formats/compressed/huffman.h"

enum inflate_result {
    INFLATE_OK,
    INFLATE_CUT_SHORT,
    INFLATE_DAMAGED,
    INFLATE_WRONG_CHECKSUM, /* from the formats around it */
    INFLATE_TOO_LONG,
};

/* Bytes past the room are only counted, so a first try can find out how much room it takes. */
struct output {
    uint8_t *bytes;
    size_t room;
    size_t limit; /* it gives up soon after this many */
    size_t size;  /* so far */
};

/* Adds one stream to the output, and stops at its last bit. */
enum inflate_result inflate_stream(struct bits *in, struct output *out);

/* Adds bytes that are not compressed. */
void inflate_stored(struct bits *in, struct output *out, size_t size);
