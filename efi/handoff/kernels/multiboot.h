/* What a Multiboot kernel can be told only once the memory map is final. */
#pragma once

#include <hw/memory_map.h>

#include "handoff/kernels/multiboot_records.h"
#include "plan/launch.h"
#include "plan/settings.h"

/* All of it goes to conventional memory in one piece, followed by the text. */
struct multiboot_block {
    struct multiboot_info info;
    _Alignas(1 << PARAGRAPH_SHIFT) struct multiboot_vbe vbe;
    struct multiboot_module modules[1 + MAX_MODULES];
    struct multiboot_range ranges[];
};

/* A launch's complete(). Until then, mmap_length is the room that the map has. */
void multiboot_complete(struct launch *launch, const struct handoff *handoff);
