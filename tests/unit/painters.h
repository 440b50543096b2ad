/* Painters for tests. Each buffer is an allocation of its own, so the sanitizer sees its ends. */
#pragma once

#include "loader/display/pixel_format.h"
#include "resident/paint/painter.h"

/* What every byte of a new canvas holds. */
#define UNTOUCHED 0xa5

struct painter *new_painter(struct pixel_masks masks, uint32_t width, uint32_t height,
                            uint32_t pixels_per_line, uint32_t shown_size);
void free_painter(struct painter *painter);

uint32_t pixel_at(const struct canvas *canvas, uint32_t x, uint32_t y);
