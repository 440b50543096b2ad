/* Scales a character to its cell. A pixel that is partly on a dot gets part of the dot's colour. */
#pragma once

#include "resident/paint/canvas.h"

/* A VGA's cell is a dot wider than its font. */
#define GLYPH_DOTS     9
#define ALL_DOTS       ((1 << GLYPH_DOTS) - 1)
#define MAX_CELL_WIDTH (MAX_PICTURE_WIDTH / 40) /* of the modes with the fewest columns */

/* A pixel's side is shared out in this many parts. */
#define SHARES 4

/* Pixel values, from no part of a pixel on a dot to all of it. */
struct shades {
    uint32_t pixels[SHARES * SHARES + 1];
};

struct glyph {
    uint16_t lines[FONT_GLYPH_STRIDE + 1]; /* the top bit of GLYPH_DOTS is leftmost; then a 0 */
    uint32_t width, height;                /* of the part that shows, in dots */
};

void shades_mix(struct shades *shades, const struct canvas *canvas, struct rgb ink,
                struct rgb paper);

void glyph_draw(struct canvas *canvas, struct rectangle cell, const struct glyph *glyph,
                const struct shades *shades);
