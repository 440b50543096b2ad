/* Pixels and characters in the graphics modes. */
#include "video/glyphs.h"

#define WRITE_PIXEL 0x0c
#define COLOUR_XOR  0x80 /* but in mode 13h */

/* Colours the pixels whose dots are set. The others stay, or go black. */
static void draw(const struct mode *mode, uint32_t address, uint8_t dots, uint8_t colour,
                 bool keep_others)
{
    bool is_xor = colour & COLOUR_XOR && mode->model != MODEL_PACKED;
    struct octet octet = {0};

    if (is_xor || keep_others)
        read_octet(mode, address, &octet);
    for (unsigned x = 0; x < GLYPH_WIDTH; x++)
        if (dots & LEFTMOST >> x)
            octet.pixels[x] = is_xor ? octet.pixels[x] ^ colour : colour;
    write_octet(mode, address, &octet);
}

void graphics_pixel_service(struct regs *regs)
{
    const struct mode *mode = current_mode();
    unsigned x = regs->cx % GLYPH_WIDTH, column = regs->cx / GLYPH_WIDTH;
    struct octet octet;

    if (!is_graphics(mode))
        return;

    /* Programs often leave rubbish in BH, in the modes that have one page. */
    unsigned page = (regs->bh + 1) * bda.page_size <= GRAPHICS_WINDOW_SIZE ? regs->bh : 0;
    uint32_t address = octet_address(mode, page, column, regs->dx);
    if (regs->ah == WRITE_PIXEL) {
        draw(mode, address, LEFTMOST >> x, regs->al, true);
    } else {
        read_octet(mode, address, &octet);
        regs->al = octet.pixels[x];
    }
}

void graphics_write(struct place place, uint16_t cell)
{
    const struct mode *mode = current_mode();
    uint8_t lines[FONT_GLYPH_STRIDE] = {0};

    for (unsigned line = is_graphics(mode) ? read_glyph(cell, lines) : 0; line--;)
        draw(mode, line_of(mode, place, line), lines[line], cell >> 8, false);
}
