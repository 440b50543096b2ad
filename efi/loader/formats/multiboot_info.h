/* What a Multiboot kernel is handed: command line, modules, memory map and video mode. */
#pragma once

#include "handoff/kernels/multiboot_records.h"
#include "loader/formats/load.h"

/* Call it when the kernel's segments are the only placements. It sets EBX for the start. */
bool multiboot_add_information(struct load *load, const struct multiboot_header *header);
