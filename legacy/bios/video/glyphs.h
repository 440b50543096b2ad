/* Characters as dots, in the graphics modes. For two overlays. */
#pragma once

#include "video/font.h"
#include "video/octets.h"

#define LEFTMOST 0x80

/* Returns its height. */
static inline unsigned read_glyph(uint8_t character, uint8_t *lines)
{
    unsigned height = bda.character_height, index = character;
    struct far_pointer font = ivt[GRAPHICS_FONT_VECTOR];

    if (current_mode()->model == MODEL_CGA && character >= FONT_GLYPHS / 2) {
        font = ivt[HIGH_GLYPHS_VECTOR];
        index -= FONT_GLYPHS / 2;
    }
    if (font.segment == own_segment()) {
        height = rom_font_height(height);
        copy_linear(linear_of(lines), rom_font(height) + character * height, height);
    } else if (height <= FONT_GLYPH_STRIDE) {
        far_read(lines, font.segment, font.offset + index * height, height);
    }
    return height <= FONT_GLYPH_STRIDE ? height : 0;
}

static inline uint32_t line_of(const struct mode *mode, struct place place, unsigned line)
{
    return octet_address(mode, place.page, place.column, place.row * bda.character_height + line);
}
