/* Multiboot 1 kernels: ELF files, and flat ones whose header gives their addresses. */
#pragma once

#include "loader/formats/load.h"

/* Also true of near misses, such as a wrong checksum, so that multiboot_load() can name them. */
bool is_multiboot(const struct load *load);
bool multiboot_load(struct load *load);
