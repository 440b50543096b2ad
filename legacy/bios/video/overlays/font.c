/* int 10h AH=11h */
#include "video/font.h"

#include "frame/damage.h"
#include "frame/far.h"
#include "frame/memory.h"
#include "video/adapter.h"
#include "video/cursor.h"
#include "video/modes.h"

enum function {
    LOAD_OWN = 0x00,
    LOAD_14 = 0x01,
    LOAD_8 = 0x02,
    SELECT_BLOCKS = 0x03,
    LOAD_16 = 0x04,
    AND_FIT_THE_SCREEN = 0x10, /* added to a LOAD_ */
    GRAPHICS_HIGH_GLYPHS = 0x20,
    GRAPHICS_OWN = 0x21,
    GRAPHICS_14 = 0x22,
    GRAPHICS_8 = 0x23,
    GRAPHICS_16 = 0x24,
    FIND_FONT = 0x30,
};

enum wanted_font {
    FIND_HIGH_GLYPHS,
    FIND_GRAPHICS_FONT,
    FIND_14,
    FIND_8,
    FIND_8_HIGH,
    FIND_14_NINE_DOTS,
    FIND_16,
    FIND_16_NINE_DOTS,
};

#define FONT_BLOCKS     8
#define FONT_BLOCK_SIZE (FONT_GLYPHS * FONT_GLYPH_STRIDE)
#define HIGH_GLYPHS     (FONT_GLYPHS / 2 * 8)
#define MAX_TEXT_ROWS   100

extern uint8_t font_window[];

/* Programs want a real-mode pointer. The low layout has room for one font, the last asked for. */
static struct far_pointer built_in(unsigned height)
{
    if (is_in_rom())
        return (struct far_pointer){rom_font(height) - ROM_AREA, ROM_AREA >> PARAGRAPH_SHIFT};
    if (!font_window_is_taken)
        copy_linear(linear_of(font_window), rom_font(height), FONT_GLYPHS * height);
    return far_pointer_to(font_window);
}

/* The font is in a plane that the text modes hide. Both calls change the same registers. */
static void map_planes(uint8_t planes, uint8_t memory, uint8_t mode, uint8_t misc)
{
    vga_write(VGA_SEQUENCER, SEQ_PLANES, planes);
    vga_write(VGA_SEQUENCER, SEQ_MEMORY, SEQ_256_KIB | memory);
    vga_write(VGA_GRAPHICS, GFX_MODE, mode);
    vga_write(VGA_GRAPHICS, GFX_MISC, misc);
}

struct glyphs {
    uint32_t dots; /* linear */
    unsigned first, count, height;
};

static void load_into_vga(const struct glyphs *glyphs, unsigned block)
{
    /* Blocks 4 to 7 lie between the first four. */
    unsigned half = FONT_BLOCKS / 2, start = (block % half * 2 + block / half) * FONT_BLOCK_SIZE;
    uint8_t misc = vga_read(VGA_GRAPHICS, GFX_MISC);

    map_planes(1 << VGA_FONT_PLANE, SEQ_NO_ODD_EVEN, 0, GFX_AT_A0000);
    for (unsigned i = 0; i < glyphs->count; i++)
        copy_linear(GRAPHICS_WINDOW + start + (glyphs->first + i) * FONT_GLYPH_STRIDE,
                    glyphs->dots + i * glyphs->height, glyphs->height);
    map_planes(1 << 0 | 1 << 1, 0, GFX_ODD_EVEN, misc);
}

static void load_into_picture(const struct glyphs *glyphs)
{
    for (unsigned i = 0; i < glyphs->count; i++) {
        uint8_t lines[FONT_GLYPH_STRIDE] = {0};

        copy_linear(linear_of(lines), glyphs->dots + i * glyphs->height, glyphs->height);
        copy_linear(IN_PICTURE(font) + (glyphs->first + i) * sizeof(lines), linear_of(lines),
                    sizeof(lines));
    }
    picture_write(IN_PICTURE(font_changes), picture_read(IN_PICTURE(font_changes)) + 1);
}

static void load(struct glyphs *glyphs, unsigned block)
{
    if (glyphs->first >= FONT_GLYPHS || glyphs->height > FONT_GLYPH_STRIDE ||
        current_mode()->model != MODEL_TEXT)
        return;
    if (glyphs->count > FONT_GLYPHS - glyphs->first)
        glyphs->count = FONT_GLYPHS - glyphs->first;
    if (has_vga())
        load_into_vga(glyphs, block % FONT_BLOCKS);
    else if (!block)
        load_into_picture(glyphs);
}

static void load_built_in(unsigned height, unsigned block)
{
    struct far_pointer near = built_in(height);
    uint32_t dots = font_window_is_taken ? rom_font(height) : linear(near.segment, near.offset);

    load(&(struct glyphs){dots, 0, FONT_GLYPHS, height}, block);
}

/* As many rows as the screen has room for. */
static void fit_the_screen(unsigned height)
{
    const struct mode *mode = current_mode();

    if (mode->model != MODEL_TEXT || height > FONT_GLYPH_STRIDE ||
        height * MAX_TEXT_ROWS < mode->lines)
        return;

    unsigned rows = mode->lines / height;
    bda.character_height = height;
    bda.last_row = rows - 1;
    bda.page_size = (rows * bda.columns * sizeof(uint16_t) + TEXT_PAGE_STEP - 1) & -TEXT_PAGE_STEP;
    if (has_vga())
        vga_write(bda.crtc_port, CRTC_CELL_HEIGHT,
                  (vga_read(bda.crtc_port, CRTC_CELL_HEIGHT) & ~CRTC_LINE_MASK) | (height - 1));
    cursor_set_shape(UNDERLINE_FIRST_LINE, UNDERLINE_LAST_LINE);
}

static bool text_font_service(const struct regs *regs)
{
    static const uint8_t heights[] = {[LOAD_14] = 14, [LOAD_8] = 8, [LOAD_16] = 16};
    unsigned function = regs->al & ~AND_FIT_THE_SCREEN, height = regs->bh;

    if (function >= sizeof(heights))
        return false;
    if (function == SELECT_BLOCKS) {
        if (has_vga())
            vga_write(VGA_SEQUENCER, SEQ_FONT_BLOCKS, regs->bl);
        return true;
    }
    if (function == LOAD_OWN)
        load(&(struct glyphs){linear(regs->es, regs->bp), regs->dx, regs->cx, height}, regs->bl);
    else
        load_built_in(height = heights[function], regs->bl);
    if (regs->al & AND_FIT_THE_SCREEN)
        fit_the_screen(height);
    return true;
}

static void graphics_font_service(const struct regs *regs)
{
    static const uint8_t heights[] = {14, 8, 16}, rows[] = {0, 14, 25, 43};
    struct far_pointer font = {regs->bp, regs->es};
    unsigned height = regs->cx;

    if (regs->al != GRAPHICS_OWN)
        font = built_in(height = heights[regs->al - GRAPHICS_14]);
    set_vector(GRAPHICS_FONT_VECTOR, font);
    bda.character_height = height;
    bda.last_row = (regs->bl && regs->bl < sizeof(rows) ? rows[regs->bl] : regs->dl) - 1;
}

static bool find_font(struct regs *regs)
{
    /* The list of glyphs that differ at nine dots is empty. */
    static uint8_t no_glyphs;
    struct far_pointer font;

    switch (regs->bh) {
    case FIND_HIGH_GLYPHS:
        font = ivt[HIGH_GLYPHS_VECTOR];
        if (font.segment == own_segment())
            built_in(8);
        break;
    case FIND_GRAPHICS_FONT:
        font = ivt[GRAPHICS_FONT_VECTOR];
        if (font.segment == own_segment())
            built_in(rom_font_height(bda.character_height));
        break;
    case FIND_8:
    case FIND_8_HIGH:
        font = built_in(8);
        font.offset += regs->bh == FIND_8_HIGH ? HIGH_GLYPHS : 0;
        break;
    case FIND_14:
    case FIND_16:
        font = built_in(regs->bh == FIND_14 ? 14 : 16);
        break;
    case FIND_14_NINE_DOTS:
    case FIND_16_NINE_DOTS:
        font = far_pointer_to(&no_glyphs);
        break;
    default:
        return false;
    }
    regs->es = font.segment;
    regs->bp = font.offset;
    regs->cx = bda.character_height;
    regs->dl = bda.last_row;
    return true;
}

bool font_service(struct regs *regs)
{
    if (regs->al == FIND_FONT)
        return find_font(regs);
    if (regs->al == GRAPHICS_HIGH_GLYPHS)
        set_vector(HIGH_GLYPHS_VECTOR, (struct far_pointer){regs->bp, regs->es});
    else if (regs->al >= GRAPHICS_OWN && regs->al <= GRAPHICS_16)
        graphics_font_service(regs);
    else
        return text_font_service(regs);
    return true;
}

void font_set_default(void)
{
    /* The first time, the vector is the BIOS's IRET like any other. */
    if (ivt[HIGH_GLYPHS_VECTOR].segment == own_segment()) {
        struct far_pointer font = built_in(8);

        font.offset += HIGH_GLYPHS;
        set_vector(HIGH_GLYPHS_VECTOR, font);
    }
    set_vector(GRAPHICS_FONT_VECTOR, built_in(bda.character_height));
    load_built_in(bda.character_height, 0);
}
