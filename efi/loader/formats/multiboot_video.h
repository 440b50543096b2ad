/* A Multiboot kernel's wish for a video mode. */
#pragma once

#include "handoff/kernels/multiboot_records.h"
#include "loader/formats/load.h"

/* Has the BIOS set the nearest mode that the display offers, and describes it to the kernel. */
void multiboot_choose_video(struct load *load, const struct multiboot_header *header,
                            struct multiboot_info *info);

/* After that: has the BIOS describe the adapter and the mode in `vbe`, which goes to `address`. */
void multiboot_add_vbe(struct load *load, struct multiboot_info *info, struct multiboot_vbe *vbe,
                       uint32_t address);
