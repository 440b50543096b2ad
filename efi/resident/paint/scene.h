/* The screen of a BIOS that has no VGA. A payload may have written anything to any of it. */
#pragma once

#include <hw/memory_map.h>

#include "resident/paint/painter.h"

/* As a painter's shown_size, enough for each of its modes. */
#define SCENE_SHOWN_SIZE GRAPHICS_WINDOW_SIZE

/* What the BIOS data area says of the mode. */
struct layout {
    uint8_t mode;
    uint8_t columns, rows, glyph_height;
    uint16_t first_cell; /* of the page on show, which lies wholly inside the text window */
};

struct scene {
    /* These may change at any moment, under another processor. */
    const volatile struct bda *bda;
    volatile struct picture *picture;
    const volatile uint8_t *text, *mono_text; /* TEXT_WINDOW_SIZE bytes; CGA pixels too */
    const volatile uint8_t *pixels;           /* mode 13h's */

    struct layout layout; /* the last that made sense */
    uint32_t mode_changes;
};

/* The time is for blinking; it may start anywhere, and wrap. */
void paint_scene(struct painter *painter, struct scene *scene, uint32_t microseconds);
