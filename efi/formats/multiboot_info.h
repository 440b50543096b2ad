/* What a Multiboot kernel is handed: command line, modules, memory map and video mode. */
#pragma once

#include "formats/load.h"
#include "formats/multiboot_records.h"

/* Call it when the kernel's segments are the only placements. It sets EBX for the start. */
bool multiboot_add_information(struct load *load, const struct multiboot_header *header);
