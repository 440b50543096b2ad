/* Finds the image in a zip archive (PKWARE's APPNOTE, 4.3), from the directory at its end. */
#pragma once

#include "loader/formats/load.h"

#define ZIP_MAGIC "PK\3\4"

struct zip_member {
    uint64_t offset; /* of its data */
    uint32_t packed_size, size, checksum;
    bool is_deflated;
};

/* The only file that is named as an image, or else the only file. Sets the load's extension. */
bool zip_find_image(struct load *load, struct zip_member *member);
