/* int 10h AH=0Bh and AH=10h */
#include "video/palette.h"

#include "frame/far.h"
#include "video/adapter.h"
#include "video/modes.h"

enum function {
    SET_REGISTER = 0x00,
    SET_BORDER = 0x01,
    SET_ALL_REGISTERS = 0x02,
    SET_BLINK = 0x03,
    GET_REGISTER = 0x07,
    GET_BORDER = 0x08,
    GET_ALL_REGISTERS = 0x09,
    SET_COLOUR = 0x10,
    SET_COLOURS = 0x12,
    SET_COLOUR_PAGE = 0x13,
    GET_COLOUR = 0x15,
    GET_COLOURS = 0x17,
    SET_DAC_MASK = 0x18,
    GET_DAC_MASK = 0x19,
    GET_COLOUR_PAGE = 0x1a,
    SUM_TO_GREY = 0x1b,
};

#define PACKED_COLOUR_SIZE 3
#define LARGE_PAGE_SHIFT   2

/* In 256ths. */
#define RED_SHARE   77
#define GREEN_SHARE 151
#define BLUE_SHARE  28

#define CGA_SET_BACKGROUND 0x00
#define CGA_SET_PALETTE    0x01
#define CGA_COLOUR         0x0f
#define CGA_BRIGHT_COLOUR  0x08
#define CGA_INTENSE        0x10
#define CGA_CYAN_PALETTE   0x20
#define CGA_COLOURS        4

static struct dac_entry as_grey(struct dac_entry colour)
{
    uint8_t level = (colour.red * RED_SHARE + colour.green * GREEN_SHARE +
                     colour.blue * BLUE_SHARE + UINT8_MAX / 2 + 1) >>
                    8;

    return (struct dac_entry){level, level, level, 0};
}

void palette_sum_to_grey(unsigned first, unsigned count)
{
    for (; count && first < DAC_COLOURS; first++, count--)
        dac_write(first, as_grey(dac_read(first)));
}

static void set_colour(uint8_t index, struct dac_entry colour)
{
    dac_write(index, bda.vga_flags & VGA_SUM_TO_GREY ? as_grey(colour) : colour);
}

static void set_mode_bit(uint8_t bit, bool on)
{
    attribute_write(ATTR_MODE, (attribute_read(ATTR_MODE) & ~bit) | (on ? bit : 0));
}

/* The caller's table is the sixteen registers, then the border. */
static void exchange_registers(const struct regs *regs)
{
    for (unsigned i = 0; i <= TEXT_COLOURS; i++) {
        uint8_t index = i < TEXT_COLOURS ? i : ATTR_BORDER;

        if (regs->al == SET_ALL_REGISTERS)
            attribute_write(index, far_read8(regs->es, regs->dx + i));
        else
            far_write8(regs->es, regs->dx + i, attribute_read(index));
    }
}

static void exchange_colours(const struct regs *regs)
{
    for (unsigned i = 0; i < regs->cx && i < DAC_COLOURS; i++) {
        uint16_t offset = regs->dx + i * PACKED_COLOUR_SIZE;
        struct dac_entry colour = {0};

        if (regs->al == SET_COLOURS) {
            far_read(&colour, regs->es, offset, PACKED_COLOUR_SIZE);
            set_colour(regs->bl + i, colour);
        } else {
            colour = dac_read(regs->bl + i);
            far_write(regs->es, offset, &colour, PACKED_COLOUR_SIZE);
        }
    }
}

static unsigned colour_page_shift(void)
{
    return attribute_read(ATTR_MODE) & ATTR_SMALL_PAGES ? 0 : LARGE_PAGE_SHIFT;
}

static bool dac_service(struct regs *regs)
{
    switch (regs->al) {
    case SET_COLOUR:
        set_colour(regs->bl, (struct dac_entry){regs->dh, regs->ch, regs->cl, 0});
        return true;
    case GET_COLOUR: {
        struct dac_entry colour = dac_read(regs->bl);
        regs->dh = colour.red;
        regs->ch = colour.green;
        regs->cl = colour.blue;
        return true;
    }
    case SET_COLOURS:
    case GET_COLOURS:
        exchange_colours(regs);
        return true;
    case SET_DAC_MASK:
        if (has_vga())
            outb(VGA_DAC_MASK, regs->bl);
        return true;
    case GET_DAC_MASK:
        regs->bl = has_vga() ? inb(VGA_DAC_MASK) : UINT8_MAX;
        return true;
    case SUM_TO_GREY:
        palette_sum_to_grey(regs->bx, regs->cx);
        return true;
    default:
        return false;
    }
}

bool palette_service(struct regs *regs)
{
    switch (regs->al) {
    case SET_REGISTER:
        if (regs->bl < ATTR_REGISTERS)
            attribute_write(regs->bl, regs->bh);
        return true;
    case GET_REGISTER:
        if (regs->bl < ATTR_REGISTERS)
            regs->bh = attribute_read(regs->bl);
        return true;
    case SET_BORDER:
        attribute_write(ATTR_BORDER, regs->bh);
        return true;
    case GET_BORDER:
        regs->bh = attribute_read(ATTR_BORDER);
        return true;
    case SET_ALL_REGISTERS:
    case GET_ALL_REGISTERS:
        exchange_registers(regs);
        return true;
    case SET_BLINK:
        set_mode_bit(ATTR_BLINK, regs->bl & 1);
        bda.cga_mode_control = (bda.cga_mode_control & ~CGA_BLINK) | (regs->bl & 1 ? CGA_BLINK : 0);
        return true;
    case SET_COLOUR_PAGE:
        if (regs->bl)
            attribute_write(ATTR_COLOUR_SELECT, regs->bh << colour_page_shift());
        else
            set_mode_bit(ATTR_SMALL_PAGES, regs->bh & 1);
        return true;
    case GET_COLOUR_PAGE:
        regs->bl = !colour_page_shift();
        regs->bh = attribute_read(ATTR_COLOUR_SELECT) % TEXT_COLOURS >> colour_page_shift();
        return true;
    default:
        return dac_service(regs);
    }
}

/* A CGA has one colour register. The BDA keeps its value, and the palette registers follow. */
bool cga_palette_service(struct regs *regs)
{
    const struct mode *mode = current_mode();

    if (regs->bh == CGA_SET_BACKGROUND) {
        uint8_t colour =
            regs->bl % CGA_BRIGHT_COLOUR | (regs->bl & CGA_BRIGHT_COLOUR ? CGA_INTENSE : 0);

        bda.cga_palette =
            (bda.cga_palette & CGA_CYAN_PALETTE) | (regs->bl & (CGA_COLOUR | CGA_INTENSE));
        attribute_write(ATTR_BORDER, colour);
        if (mode->model != MODEL_TEXT)
            attribute_write(0, colour);
    } else if (regs->bh == CGA_SET_PALETTE) {
        bda.cga_palette =
            (bda.cga_palette & ~CGA_CYAN_PALETTE) | (regs->bl & 1 ? CGA_CYAN_PALETTE : 0);
    } else {
        return false;
    }

    for (unsigned i = 1; mode->model == MODEL_CGA && mode->depth > 1 && i < CGA_COLOURS; i++)
        attribute_write(i, (bda.cga_palette & CGA_INTENSE) | i << 1 |
                               !!(bda.cga_palette & CGA_CYAN_PALETTE));
    return true;
}
