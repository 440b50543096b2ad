/* The real-mode part of a Linux kernel: its place, its header and its command line. */
#pragma once

#include "handoff/kernels/linux_header.h"
#include "loader/formats/load.h"

#define OLD_SETUP_ADDRESS 0x90000

struct linux_kernel {
    const struct linux_header *header;
    uint16_t version; /* 0 before 2.00 */
    bool loads_high;
    uint32_t setup_size; /* with the boot sector */
    uint32_t size;       /* of the protected-mode part */
};

/* Sets the start too. Returns the copy of the header that the kernel will see, or NULL. */
struct linux_header *linux_place_setup(struct load *load, const struct linux_kernel *kernel);
