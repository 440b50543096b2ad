/* The segments of an x86 ELF executable, 32-bit or 64-bit. */
#pragma once

#include "loader/formats/load.h"

#define MAX_SEGMENTS 24

struct kernel_segment {
    uint64_t offset, file_size;
    uint64_t address, size; /* physical */
};

struct kernel_layout {
    struct kernel_segment segments[MAX_SEGMENTS];
    size_t count;
    uint64_t entry; /* physical */
};

bool is_elf(const struct load *load);

/* The numbers are as the file gives them, and still to be checked. */
bool elf_read_layout(struct load *load, struct kernel_layout *layout);
