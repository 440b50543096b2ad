#include "resident/paint/unpack.h"

#define CGA_BITS     2
#define CGA_COLOURS  (1 << CGA_BITS)
#define CGA_PER_BYTE (BYTE_BITS / CGA_BITS)

#define HIGH_COLOUR_DEPTH 16
#define HIGH_COLOUR_BITS  5 /* green has one more if the depth allows */

enum channel {
    BLUE, /* in the lowest bits */
    GREEN,
    RED,
};

uint32_t unit_width(const struct geometry *geometry)
{
    if (geometry->kind == FRAME_DIRECT)
        return 1;
    return geometry->kind == FRAME_INDEXED ? VGA_PLANES : BYTE_BITS;
}

static unsigned channel_bits(uint32_t depth, enum channel channel)
{
    if (depth > HIGH_COLOUR_DEPTH)
        return BYTE_BITS;
    return HIGH_COLOUR_BITS + (channel == GREEN && depth == HIGH_COLOUR_DEPTH);
}

/* The tables repeat, so that the bits of the next channel need no masking. */
void unpack_prepare_channels(struct painter *painter)
{
    for (enum channel channel = BLUE; channel <= RED; channel++) {
        for (unsigned level = 0; level < CHANNEL_LEVELS; level++) {
            uint8_t levels[CHANNELS] = {0};

            levels[channel] = widen_level(level, channel_bits(painter->geometry.depth, channel));
            painter->pixels.channels[channel][level] = canvas_pixel(
                &painter->canvas, (struct rgb){levels[RED], levels[GREEN], levels[BLUE]});
        }
    }
}

static void unpack_direct(const struct painter *painter, const uint8_t *unit, uint32_t *to,
                          const uint32_t *end)
{
    const uint32_t(*channels)[CHANNEL_LEVELS] = painter->pixels.channels;
    unsigned green_at = channel_bits(painter->geometry.depth, BLUE);
    unsigned red_at = green_at + channel_bits(painter->geometry.depth, GREEN);

    for (size_t step = painter->geometry.step; to < end; unit += step) {
        uint32_t pixel = *(const unaligned_pixel *)unit;

        *to++ = channels[BLUE][(uint8_t)pixel] | channels[GREEN][(uint8_t)(pixel >> green_at)] |
                channels[RED][(uint8_t)(pixel >> red_at)];
    }
}

/* Bit n of the byte becomes bit 4n. */
static uint32_t spread(uint32_t byte)
{
    byte = (byte | byte << 12) & 0x000f000f;
    byte = (byte | byte << 6) & 0x03030303;
    return (byte | byte << 3) & 0x11111111;
}

/* A unit's eight colours, four bits each, with the leftmost on top. */
static uint32_t colours_of(enum frame_kind kind, const uint8_t *unit, const size_t *places)
{
    uint32_t colours = 0;

    if (kind == FRAME_PLANAR) {
        for (unsigned plane = 0; plane < VGA_PLANES; plane++)
            colours |= spread(unit[places[plane]]) << plane;
        return colours;
    }
    for (unsigned x = 0; x < BYTE_BITS; x++) {
        unsigned plane = x / CGA_PER_BYTE, shift = BYTE_BITS - CGA_BITS * (x % CGA_PER_BYTE + 1);
        unsigned low = unit[places[plane]] >> shift, high = unit[places[plane + 2]] >> shift;

        colours = colours << VGA_PLANES | high % CGA_COLOURS << CGA_BITS | low % CGA_COLOURS;
    }
    return colours;
}

void unpack_units(struct painter *painter, const uint8_t *bytes, uint32_t apart, struct span units)
{
    enum frame_kind kind = painter->geometry.kind;
    size_t step = painter->geometry.step, width = unit_width(&painter->geometry);
    const uint32_t *palette = painter->pixels.palette;
    const uint8_t *unit = bytes + units.first * step;
    uint32_t *to = painter->pixels.line + units.first * width;
    const uint32_t *end = painter->pixels.line + units.end * width;
    size_t places[VGA_PLANES];

    if (kind == FRAME_DIRECT) {
        unpack_direct(painter, unit, to, end);
        return;
    }
    for (unsigned plane = 0; plane < VGA_PLANES; plane++)
        places[plane] = plane_place(step, plane, apart);
    for (; to < end; unit += step, to += width) {
        if (kind == FRAME_INDEXED) {
            to[0] = palette[unit[places[0]]];
            to[1] = palette[unit[places[1]]];
            to[2] = palette[unit[places[2]]];
            to[3] = palette[unit[places[3]]];
            continue;
        }

        uint32_t colours = colours_of(kind, unit, places);
        for (size_t x = BYTE_BITS; x--; colours /= TEXT_COLOURS)
            to[x] = palette[colours % TEXT_COLOURS];
    }
}
