/* What the BIOS data area says is on the screen. A payload may have written anything there. */
#pragma once

#include <contract/cursor.h>

#define MIN_COLUMNS        40
#define MAX_COLUMNS        132
#define PIXEL_LINES        200
#define LONGEST_PIXEL_LINE 320 /* bytes */
#define NO_CURSOR          UINT32_MAX

struct layout {
    uint8_t depth; /* bits for each pixel; 0 in a text mode */
    bool is_mono;  /* attributes mean underline and reverse, not colours */
    bool blinks;   /* an attribute's top bit; otherwise that brightens the background */
    uint8_t columns, rows, glyph_height;
    uint16_t first_cell; /* of the page on show, which lies wholly inside the text window */
};

struct cursor {
    uint32_t cell; /* counted from the page's first, or NO_CURSOR */
    struct cursor_lines lines;
};

/* Returns false, and leaves `layout` alone, unless the BDA describes a mode that could exist. */
bool layout_read(const volatile struct bda *bda, struct layout *layout);

struct cursor cursor_read(const volatile struct bda *bda, const struct layout *layout);
