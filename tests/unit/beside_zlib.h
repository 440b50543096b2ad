/* The loader's inflater and zlib's, on the same bytes. */
#pragma once

#include "loader/formats/compressed/inflate.h"

#define MOST_INFLATED (1 << 20)

/*
 * Inflates a raw stream that arrives in pieces of this size. Aborts unless zlib agrees on whether
 * it is good, and then on its end and on every byte; also with less room than it needs.
 */
enum inflate_result inflate_beside_zlib(const uint8_t *bytes, size_t size, size_t piece_size);
