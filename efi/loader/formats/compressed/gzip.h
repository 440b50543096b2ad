/* gzip (RFC 1952): one deflate stream or several, each with a header and a checksum. */
#pragma once

#include "loader/formats/compressed/inflate.h"

#define GZIP_MAGIC "\x1f\x8b\x08"

/* Checksums count only if the output has room for all. Zeros may follow the last stream. */
enum inflate_result gzip_inflate(struct bits *in, struct output *out);
