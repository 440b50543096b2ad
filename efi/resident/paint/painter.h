/*
 * Does on a canvas what a VGA does on a monitor, and remembers it, to paint only what changes.
 * A frame's memory may change under it at any moment, and its numbers may be anything.
 */
#pragma once

#include "resident/paint/frame.h"
#include "resident/paint/glyph.h"
#include "resident/paint/word.h"

#define CHANNELS       3
#define CHANNEL_LEVELS 256
/* Of a line, with the units that panning brings in, and the rest of the last word. */
#define MAX_LINE_PIXELS (MAX_FRAME_WIDTH + 4 * MAX_PANNING)

struct painter {
    struct canvas canvas;
    /* For a copy of the memory on show. A frame that needs more room stays dark. */
    uint8_t *shown;
    uint32_t shown_size;
    bool is_current; /* the canvas shows what the rest of this says; clear it for a fresh start */

    /* What follows needs no first value. */
    struct geometry geometry;
    struct rectangle area;
    struct rgb colours[DAC_COLOURS];
    union {
        struct {
            uint8_t fonts[FRAME_FONTS][FONT_GLYPHS][FONT_GLYPH_STRIDE];
            uint32_t font_version;
            struct cursor_lines cursor;
            bool hides_blinkers;
        } text;
        struct {
            uint32_t palette[DAC_COLOURS];               /* as the canvas has them */
            uint32_t channels[CHANNELS][CHANNEL_LEVELS]; /* likewise */
            uint16_t starts[MAX_FRAME_WIDTH + 1];        /* of each pixel, in the area */
            uint32_t line[MAX_LINE_PIXELS], scaled[MAX_PICTURE_WIDTH + 2 * WORDS_PER_STEP];
        } pixels;
    };
    uint8_t spare[MAX_LINE_PIXELS * sizeof(uint32_t)];
};

/* Brings the canvas up to date. */
void paint(struct painter *painter, const struct frame *frame);

/* The rest is for paint()'s two halves. */

enum staleness {
    STALE_IN_PARTS,
    STALE_ALL,
    STALE_AND_CLEARED,
};

/* Whether the painter has room for it. */
bool text_fits(const struct painter *painter, const struct geometry *geometry);
bool pixels_fit(const struct painter *painter, const struct geometry *geometry);

void paint_text(struct painter *painter, const struct frame *frame, enum staleness staleness);
void paint_pixels(struct painter *painter, const struct frame *frame, enum staleness staleness);

/* Takes the frame's first colours. Returns whether any has changed. */
bool painter_take_colours(struct painter *painter, const struct frame *frame, unsigned count);

/* The part of the picture's width that a band's pixels from `first` to before `end` are in. */
struct span painter_pan(const struct painter *painter, const struct band *band, uint32_t first,
                        uint32_t end);

/* Where that part is on the canvas. */
struct rectangle painter_place(const struct painter *painter, const struct band *band,
                               struct span pixels);
