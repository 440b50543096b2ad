/* Images in gzip and zip files, as MEMDISK takes them. They are unpacked into RAM. */
#pragma once

#include "loader/formats/load.h"

#define MAX_UNPACKED_MIB 2048U

/* Afterwards the load's size, head and extension are those of what the file holds. */
bool unpack_if_compressed(struct load *load);

/* For an image of this size that has found no room. */
bool refuse_too_big(struct load *load, uint64_t size);
