/* The firmware's graphics output, in the mode that it is in. */
#pragma once

#include <contract/display.h>

#include "loader/settings/settings.h"
#include "uefi/firmware.h"

struct gop_mode {
    EFI_GRAPHICS_OUTPUT_PROTOCOL *protocol;
    uint64_t address;        /* 0 if only its Blt function can draw */
    struct linear_mode mode; /* but for the address */
};

/* The one with its framebuffer at an address, or for 0 the console's. False if there is none. */
bool gop_find(uint64_t address, struct gop_mode *found);

/* Lists the screens for `verbose`, and finds the one that the settings pick. */
bool gop_choose(struct pick pick, struct gop_mode *found);
