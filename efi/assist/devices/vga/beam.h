/* Where the beam is. Nothing runs: that is worked out from the time and the CRT controller. */
#pragma once

#include "assist/devices/vga/vga.h"

/* The scan lines of the picture, and the first that is below a split. */
uint32_t beam_shown_lines(const struct vga *vga);
uint32_t beam_split_line(const struct vga *vga);

uint32_t beam_cell_width(const struct vga *vga);

static inline bool beam_is_lit(const struct vga *vga)
{
    return vga->attribute_index & ATTR_SHOW_PICTURE &&
           !(vga->sequencer[SEQ_CLOCKING] & SEQ_SCREEN_OFF);
}

/* A read of Input Status 1. */
uint8_t beam_status(struct vga *vga, uint64_t now);

/* The start address that counts: a new one waits for the vertical retrace. */
uint16_t beam_start_address(const struct vga *vga, uint64_t now);
void beam_hold_start_address(struct vga *vga, uint64_t now);
