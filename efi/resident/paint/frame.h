/*
 * What is on the screen at one moment, in the terms of a VGA's CRT controller. The BIOS's screen
 * and the assist's VGA both describe themselves to the painter so.
 */
#pragma once

#include <contract/cursor.h>

#include "resident/paint/canvas.h"

#define MAX_FRAME_WIDTH  MAX_PICTURE_WIDTH
#define MAX_FRAME_HEIGHT 4320
#define MAX_PANNING      8
#define FONT_SIZE        (FONT_GLYPHS * FONT_GLYPH_STRIDE)
#define FRAME_FONTS      2
#define NOWHERE          UINT32_MAX

/* A line is a row of units. In the first three graphics kinds a unit is a byte from each plane. */
enum frame_kind {
    FRAME_DARK,
    FRAME_TEXT,    /* a unit is a character and its attribute */
    FRAME_PLANAR,  /* 8 pixels, with a bit of each in every plane */
    FRAME_CGA,     /* 8 pixels: pairs of bits, for four pixels in plane 0 and four in plane 1 */
    FRAME_INDEXED, /* 4 pixels, a plane for each */
    FRAME_DIRECT,  /* a pixel with its own red, green and blue */
};

/* A change to any of this means painting everything. One type, so that there is no padding. */
struct geometry {
    uint32_t kind;
    uint32_t width, height; /* in pixels, or in the dots of text */
    uint32_t keeps_shape;   /* its pixels are square; otherwise it is stretched to 4:3 */
    uint32_t step;          /* bytes from one unit to the next; see plane_place() */
    uint32_t has_planes;    /* `memory` is four arrays of `size` bytes, not one */
    uint32_t depth;         /* FRAME_DIRECT's bits: 15, 16, 24 or 32 */

    uint32_t row_height; /* lines that share an address */
    uint32_t first_line; /* of the top row */
    uint32_t bank_bits;  /* the bits of the line in its row that pick one of the CGA's banks */
    uint32_t split_line; /* from here on the picture starts again, at address 0 */
    uint32_t panning, split_panning; /* pixels left out, above and below the split */

    uint32_t cell_width;     /* 8 or 9 dots */
    uint32_t joins_lines;    /* the ninth dot of a line-drawing character repeats the eighth */
    uint32_t blinks;         /* an attribute's top bit; otherwise that brightens the background */
    uint32_t underline_line; /* or NOWHERE */
};

struct frame {
    struct geometry geometry;
    const volatile uint8_t *memory;
    uint32_t size; /* addresses wrap here */
    uint32_t start, pitch;
    struct rgb colours[DAC_COLOURS]; /* only FRAME_INDEXED has more than TEXT_COLOURS */

    const volatile uint8_t *fonts[FRAME_FONTS]; /* by an attribute's bit 3; FONT_SIZE bytes */
    uint32_t font_version;                      /* while it stays, the fonts need no look */
    uint32_t cursor_address;                    /* or NOWHERE */
    struct cursor_lines cursor;
    bool hides_blinkers;
};

/*
 * Where a plane's byte is, from the start of its unit. With a step of 4 the planes lie side by
 * side, with a step of 2 the first two do, and any other has its own array, `apart` from the last.
 */
static inline uint32_t plane_place(uint32_t step, uint32_t plane, uint32_t apart)
{
    return plane < step ? plane : plane * apart;
}

/* Plain text, with nine dots to a cell. */
struct geometry text_geometry(uint32_t columns, uint32_t rows, uint32_t glyph_height);

/* Lines that show the same memory. */
struct band {
    uint32_t top, height;
    uint32_t first_line; /* in its row */
    uint32_t address, panning;
};

/* Moves on from a band, or from one of zeros to the first. Returns false after the last. */
bool frame_next_band(const struct frame *frame, struct band *band);

/* A number that the count of bands does not pass. */
uint32_t most_bands(const struct geometry *geometry);

/* Bytes from one of the arrays. If they wrap, they are gathered in `spare`. */
const volatile uint8_t *frame_bytes(const struct frame *frame, uint32_t array, uint32_t address,
                                    uint32_t size, uint8_t *spare);

/* Takes the cursor or the blinking text away when it is their turn. The time may wrap. */
void frame_blink(struct frame *frame, uint32_t microseconds);

/* The DAC entry that a palette register leads to, given two more attribute registers. */
uint8_t palette_entry(uint8_t palette, uint8_t mode, uint8_t colour_select);
