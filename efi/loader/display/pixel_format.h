/* From the masks with which UEFI describes a pixel to the fields that VBE and the painter use. */
#pragma once

#include <contract/display.h>
#include <stdbool.h>

struct pixel_masks {
    uint32_t red, green, blue, reserved;
};

#define RED_FIRST  ((struct pixel_masks){0x000000ff, 0x0000ff00, 0x00ff0000, 0xff000000})
#define BLUE_FIRST ((struct pixel_masks){0x00ff0000, 0x0000ff00, 0x000000ff, 0xff000000})

/* Fills in all but the address. Returns false if this is no picture that could be drawn on. */
bool pixel_format_describe(struct pixel_masks masks, uint32_t width, uint32_t height,
                           uint32_t pixels_per_line, struct linear_mode *mode);
