/* The colours that each mode starts with. */
#include <contract/cursor.h>

#include "video/adapter.h"
#include "video/modes.h"
#include "video/palette.h"

#define EGA_COLOURS  64
#define BRIGHT       0x08
#define CGA_BRIGHT   0x10 /* in a palette register of a 200-line mode */
#define EGA_BRIGHT   0x38
#define BROWN        0x06
#define EGA_BROWN    0x14
#define THIRD        (DAC_BRIGHTEST / 3)
#define NINE_DOT_PAN 8

#define MODE_MONO_350 0x0f

#define HUES       24
#define HUE_LEVELS 5

/* A colour's bits are blue, green and red from the bottom, then the same at half the strength. */
static struct dac_entry ega_colour(unsigned colour)
{
    uint8_t levels[3];

    for (unsigned i = 0; i < sizeof(levels); i++)
        levels[i] = THIRD * (2 * (colour >> i & 1) + (colour >> (i + sizeof(levels)) & 1));
    return (struct dac_entry){levels[2], levels[1], levels[0], 0};
}

/* One of the sixteen text colours, as an EGA colour. */
static uint8_t ega_number(unsigned colour)
{
    if (colour == BROWN)
        return EGA_BROWN;
    return colour & BRIGHT ? colour | EGA_BRIGHT : colour;
}

static struct dac_entry grey(uint8_t level)
{
    return (struct dac_entry){level, level, level, 0};
}

/* One primary's level on the way round the colour wheel: it rises, stays, falls and rests. */
static uint8_t on_wheel(const uint8_t *levels, unsigned hue)
{
    const unsigned top = HUE_LEVELS - 1, falls = HUES / 2;

    hue %= HUES;
    if (hue < falls)
        return levels[hue < top ? hue : top];
    return levels[hue - falls < top ? top - (hue - falls) : 0];
}

/* The text colours, sixteen greys, nine colour wheels, and black. */
static struct dac_entry colour_of_256(unsigned index)
{
    static const uint8_t greys[] = {0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63};
    static const uint8_t wheels[][HUE_LEVELS] = {
        {0, 16, 31, 47, 63}, {31, 39, 47, 55, 63}, {45, 49, 54, 58, 63},
        {0, 7, 14, 21, 28},  {14, 17, 21, 24, 28}, {20, 22, 24, 26, 28},
        {0, 4, 8, 12, 16},   {8, 10, 12, 14, 16},  {11, 12, 13, 15, 16},
    };

    if (index < TEXT_COLOURS)
        return ega_colour(ega_number(index));
    if ((index -= TEXT_COLOURS) < sizeof(greys))
        return grey(greys[index]);
    if ((index -= sizeof(greys)) / HUES >= sizeof(wheels) / sizeof(*wheels))
        return grey(0);

    const uint8_t *levels = wheels[index / HUES];
    return (struct dac_entry){on_wheel(levels, index), on_wheel(levels, index + 2 * HUES / 3),
                              on_wheel(levels, index + HUES / 3), 0};
}

static bool is_mono(void)
{
    return bda.video_mode == MODE_MONO_TEXT || bda.video_mode == MODE_MONO_350;
}

/* The 200-line modes. */
static bool has_cga_monitor(const struct mode *mode)
{
    return mode->glyph_height == CGA_GLYPH_HEIGHT;
}

static struct dac_entry default_colour(const struct mode *mode, unsigned index)
{
    if (mode->model == MODEL_PACKED)
        return colour_of_256(index);
    if (index >= EGA_COLOURS)
        return grey(0);
    if (is_mono() && (index & BRIGHT) && (index & CGA_BRIGHT))
        return grey(DAC_BRIGHTEST);
    if (is_mono())
        return grey(index & (BRIGHT | CGA_BRIGHT) ? 2 * THIRD : 0);
    if (has_cga_monitor(mode))
        index = ega_number(index % BRIGHT | (index & CGA_BRIGHT ? BRIGHT : 0));
    return ega_colour(index);
}

static uint8_t default_register(const struct mode *mode, unsigned colour)
{
    const uint8_t white = TEXT_COLOURS - 1;
    uint8_t as_cga = colour % BRIGHT | (colour & BRIGHT ? CGA_BRIGHT : 0);

    if (mode->model == MODEL_PACKED)
        return colour;
    if (is_mono())
        return (colour % BRIGHT ? BRIGHT : 0) | (as_cga & CGA_BRIGHT);
    if (mode->depth == 1 && !has_cga_monitor(mode))
        return colour & 1 ? ega_number(white) : 0;
    if (mode->depth == 1)
        return colour ? white % BRIGHT | CGA_BRIGHT : 0;
    /* Cyan, magenta and white. */
    if (mode->model == MODEL_CGA && colour && colour >> mode->depth == 0)
        return CGA_BRIGHT | colour << 1 | 1;
    return has_cga_monitor(mode) ? as_cga : ega_number(colour);
}

void palette_set_defaults(void)
{
    const struct mode *mode = current_mode();
    bool is_text = mode->model == MODEL_TEXT;
    uint8_t control = mode->model == MODEL_PACKED ? ATTR_GRAPHICS | ATTR_8_BITS : ATTR_GRAPHICS;

    if (is_text)
        control = ATTR_JOIN_LINES | ATTR_BLINK | (is_mono() ? ATTR_MONO : 0);
    attribute_write(ATTR_MODE, control);
    attribute_write(ATTR_PLANES,
                    mode->model == MODEL_CGA ? (1 << mode->depth) - 1 : VGA_ALL_PLANES);
    attribute_write(ATTR_PANNING, is_text ? NINE_DOT_PAN : 0);
    attribute_write(ATTR_COLOUR_SELECT, 0);
    if (bda.vga_flags & VGA_KEEP_PALETTE)
        return;

    attribute_write(ATTR_BORDER, 0);
    for (unsigned colour = 0; colour < TEXT_COLOURS; colour++)
        attribute_write(colour, default_register(mode, colour));
    if (handoff.display.dac_answers)
        outb(VGA_DAC_MASK, UINT8_MAX);
    for (unsigned index = 0; index < DAC_COLOURS; index++)
        dac_write(index, default_colour(mode, index));
    if (bda.vga_flags & VGA_SUM_TO_GREY)
        palette_sum_to_grey(0, DAC_COLOURS);
}
