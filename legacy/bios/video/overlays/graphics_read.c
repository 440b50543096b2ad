/* int 10h AH=08h in the graphics modes. */
#include "video/glyphs.h"

/* Looks for the character whose dots are the cell's pixels that are not black. */
uint16_t graphics_read(struct place place)
{
    const struct mode *mode = current_mode();
    uint8_t seen[FONT_GLYPH_STRIDE] = {0}, lines[FONT_GLYPH_STRIDE] = {0};
    struct octet octet;

    if (!is_graphics(mode))
        return 0;
    for (unsigned line = read_glyph(0, lines); line--;) {
        read_octet(mode, line_of(mode, place, line), &octet);
        for (unsigned x = 0; x < GLYPH_WIDTH; x++)
            seen[line] |= octet.pixels[x] ? LEFTMOST >> x : 0;
    }
    for (unsigned character = 0; character < FONT_GLYPHS; character++) {
        unsigned left = read_glyph(character, lines);

        while (left && lines[left - 1] == seen[left - 1])
            left--;
        if (!left)
            return character;
    }
    return 0;
}
