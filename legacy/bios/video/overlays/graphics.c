/* Pixels and characters in the graphics modes. */
#include "video/font.h"
#include "video/octets.h"

#define WRITE_PIXEL 0x0c
#define COLOUR_XOR  0x80 /* but in mode 13h */
#define LEFTMOST    0x80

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

    if (!is_standard(mode))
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

/* Returns its height. */
static unsigned read_glyph(uint8_t character, uint8_t *lines)
{
    unsigned height = bda.character_height, index = character;
    struct far_pointer font = ivt[VECTOR_GRAPHICS_FONT];

    if (current_mode()->model == MODEL_CGA && character >= FONT_GLYPHS / 2) {
        font = ivt[VECTOR_HIGH_GLYPHS];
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

static uint32_t line_of(const struct mode *mode, struct place place, unsigned line)
{
    return octet_address(mode, place.page, place.column, place.row * bda.character_height + line);
}

void graphics_write(struct place place, uint16_t cell)
{
    const struct mode *mode = current_mode();
    uint8_t lines[FONT_GLYPH_STRIDE] = {0};

    for (unsigned line = is_standard(mode) ? read_glyph(cell, lines) : 0; line--;)
        draw(mode, line_of(mode, place, line), lines[line], cell >> 8, false);
}

/* Looks for the character whose dots are the cell's pixels that are not black. */
uint16_t graphics_read(struct place place)
{
    const struct mode *mode = current_mode();
    uint8_t seen[FONT_GLYPH_STRIDE] = {0}, lines[FONT_GLYPH_STRIDE] = {0};
    struct octet octet;

    if (!is_standard(mode))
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
