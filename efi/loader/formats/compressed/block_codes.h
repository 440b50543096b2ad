/* The two codes that a deflate block is written in (RFC 1951, 3.2.5 to 3.2.7). */
#pragma once

#include "loader/formats/compressed/huffman.h"

/* The symbols below these are bytes. */
#define END_OF_BLOCK 256
#define FIRST_LENGTH 257
#define LAST_LENGTH  285

#define LAST_DISTANCE 29

struct block_codes {
    struct huffman literals; /* and lengths */
    struct huffman distances;
};

/* The fixed ones, and those in a dynamic block's header. False if they make no sense. */
bool block_codes_fix(struct block_codes *codes);
bool block_codes_read(struct block_codes *codes, struct bits *in);
