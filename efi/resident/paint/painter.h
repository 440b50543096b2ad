/* Does on a canvas what a VGA does on a monitor, and remembers it, to paint only what changes. */
#pragma once

#include <hw/memory_map.h>

#include "resident/paint/glyph.h"

/* What the painter looks at. All of it may change at any moment, under another processor. */
struct scene {
    const volatile struct bda *bda;
    volatile struct picture *picture;
    const volatile uint16_t *text, *mono_text; /* TEXT_WINDOW_SIZE bytes; CGA pixels too */
    const volatile uint8_t *pixels;            /* mode 13h's */
};

struct painter {
    struct canvas canvas;
    struct scene scene;
    bool is_current; /* the canvas shows what the rest of this says; clear it for a fresh start */

    struct rectangle area;
    struct layout layout;
    uint32_t mode_changes, font_changes;
    struct cursor cursor;
    bool blinkers_hidden;
    uint32_t colours[DAC_COLOURS]; /* the text colours, or the whole DAC */
    union {
        uint16_t cells[TEXT_WINDOW_SIZE / sizeof(uint16_t)];
        uint8_t pixels[PIXEL_LINES][LONGEST_PIXEL_LINE];
    } shown;
    uint32_t row[MAX_PICTURE_WIDTH];
};

/* Brings the canvas up to date. The time is for blinking; it may start anywhere, and wrap. */
void paint(struct painter *painter, uint32_t microseconds);

/* The colour that one of the sixteen palette registers stands for. */
struct rgb palette_colour(const volatile struct picture *picture, unsigned index);

/* paint()'s two halves. `is_blank` says that the canvas has just been cleared. */
void paint_text(struct painter *painter, bool is_blank, struct cursor cursor, bool hide_blinkers);
void paint_pixels(struct painter *painter, bool is_blank);
