/* A fixed VHD is a raw disk image with a footer, which is no sector of the disk. */
#pragma once

#include "loader/formats/load.h"

/* Gives the file's size, less the footer if it has one. Its name does not matter. */
bool size_without_vhd_footer(struct load *load, uint64_t *size);
