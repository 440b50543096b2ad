/* From a line's bytes to the canvas's pixels: the work of a VGA's shift registers. */
#pragma once

#include "resident/paint/painter.h"

/* Bytes after a line that may be read, to no effect. */
#define UNPACK_OVERREAD sizeof(unaligned_pixel)

/* In pixels. */
uint32_t unit_width(const struct geometry *geometry);

/* Once for a FRAME_DIRECT geometry. */
void unpack_prepare_channels(struct painter *painter);

/* Fills the units' part of painter->pixels.line. The line's arrays are `apart` from each other. */
void unpack_units(struct painter *painter, const uint8_t *bytes, uint32_t apart, struct span units);
