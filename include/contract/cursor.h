/* The lines of a character cell that the text cursor covers, on a VGA and on a framebuffer. */
#pragma once

#include <hw/bda.h>
#include <hw/vga.h>
#include <stdbool.h>

#define CURSOR_HIDDEN    0x20 /* in the first line */
#define CGA_GLYPH_HEIGHT 8

struct cursor_lines {
    uint8_t first, last;
};

static inline uint8_t stretch_cursor_line(unsigned line, unsigned height)
{
    return line ? (line + 1) * height / CGA_GLYPH_HEIGHT - 1 : 0;
}

/* Programs give the shape for the CGA's 8 lines, and a VGA BIOS stretches it to the font. */
static inline struct cursor_lines stretch_cursor(struct cursor_lines lines, unsigned height,
                                                 uint8_t video_control)
{
    if (video_control & VIDEO_REAL_CURSOR || height <= CGA_GLYPH_HEIGHT ||
        lines.first > lines.last || lines.last >= CGA_GLYPH_HEIGHT)
        return lines;

    bool is_underline = lines.last == lines.first + 1;
    lines.last = stretch_cursor_line(lines.last, height) - is_underline;
    lines.first = is_underline ? lines.last - 1 : stretch_cursor_line(lines.first, height);
    return lines;
}
