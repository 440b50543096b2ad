#include "resident/dac.h"

#define PROBED_COLOUR 1

static struct dac_entry read_next(void)
{
    uint8_t red = inb(VGA_DAC_DATA), green = inb(VGA_DAC_DATA), blue = inb(VGA_DAC_DATA);

    return (struct dac_entry){red, green, blue, 0};
}

static void write_colour(uint8_t index, struct dac_entry colour)
{
    outb(VGA_DAC_WRITE_INDEX, index);
    outb(VGA_DAC_DATA, colour.red);
    outb(VGA_DAC_DATA, colour.green);
    outb(VGA_DAC_DATA, colour.blue);
}

/* On some adapters the ports lead to the display's gamma table, which a palette would ruin. */
static bool holds_grey_ramp(void)
{
    struct dac_entry colour = {0};

    outb(VGA_DAC_READ_INDEX, 0);
    for (unsigned i = 0; i < DAC_COLOURS; i++) {
        uint8_t before = colour.red;

        colour = read_next();
        if (colour.red < before || colour.green != colour.red || colour.blue != colour.red)
            return false;
    }
    return colour.red;
}

bool dac_probe(void)
{
    const struct dac_entry pattern = {0x15, 0x2a, 0x0f, 0};

    if (holds_grey_ramp())
        return false;
    write_colour(PROBED_COLOUR, pattern);
    outb(VGA_DAC_READ_INDEX, PROBED_COLOUR);

    struct dac_entry held = read_next();
    return held.red == pattern.red && held.green == pattern.green && held.blue == pattern.blue;
}

/*
 * No port tells which third of a colour comes next, and reading would lose it. But the index moves
 * on with each whole colour, so one that stands still between two looks is at rest.
 */
void dac_copy_if_idle(volatile struct picture *picture)
{
    static uint8_t last_index;
    uint8_t index = inb(VGA_DAC_WRITE_INDEX);
    bool is_idle =
        index == last_index && (inb(VGA_DAC_STATE) & DAC_STATE_MASK) != DAC_STATE_READING;

    last_index = index;
    if (!is_idle)
        return;
    outb(VGA_DAC_READ_INDEX, 0);
    for (unsigned i = 0; i < DAC_COLOURS; i++)
        picture->dac[i] = read_next();
    outb(VGA_DAC_WRITE_INDEX, index);
}
