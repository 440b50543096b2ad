/* Video memory in the graphics modes, eight pixels side by side at a time. */
#pragma once

#include "video/adapter.h"
#include "video/modes.h"
#include "video/screen.h"

struct octet {
    uint8_t pixels[GLYPH_WIDTH];
};

/* False for a VBE mode too, in which the BIOS draws nothing. */
static inline bool is_graphics(const struct mode *mode)
{
    return mode->model > MODEL_TEXT;
}

static inline unsigned octet_size(const struct mode *mode)
{
    return mode->model == MODEL_PLANAR ? 1 : mode->depth;
}

static inline uint32_t octet_address(const struct mode *mode, unsigned page, unsigned column,
                                     unsigned y)
{
    uint16_t offset = (y * mode->columns + column) * octet_size(mode);

    if (mode->model == MODEL_CGA) {
        offset = (y / 2 * mode->columns + column) * mode->depth;
        return text_memory() + y % 2 * CGA_ODD_BANK + offset % CGA_ODD_BANK;
    }
    if (mode->model == MODEL_PLANAR)
        offset += page * bda.page_size;
    return handoff.display.pixel_address + offset;
}

static inline void exchange(uint32_t address, uint8_t *bytes, unsigned size, bool is_write)
{
    uint8_t pair[2] = {0};

    /* A V86 monitor copies only whole words, so there a single byte takes its neighbour along. */
    if (size == 1 && address >= EXTENDED_MEMORY) {
        copy_linear(linear_of(pair), address, sizeof(pair));
        *(is_write ? pair : bytes) = *(is_write ? bytes : pair);
        copy_linear(address, linear_of(pair), sizeof(pair));
    } else if (is_write) {
        copy_linear(address, linear_of(bytes), size);
    } else {
        copy_linear(linear_of(bytes), address, size);
    }
}

static inline void read_octet(const struct mode *mode, uint32_t address, struct octet *octet)
{
    uint8_t bytes[GLYPH_WIDTH] = {0};

    *octet = (struct octet){0};
    for (unsigned plane = 0; plane < (mode->model == MODEL_PLANAR ? VGA_PLANES : 1); plane++) {
        unsigned depth = octet_size(mode);

        if (mode->model == MODEL_PLANAR)
            vga_write(VGA_GRAPHICS, GFX_READ_PLANE, plane);
        exchange(address, bytes, depth, false);
        for (unsigned x = 0, bit = 0; x < GLYPH_WIDTH; x++, bit += depth)
            octet->pixels[x] |= (uint8_t)(bytes[bit / 8] << bit % 8) >> (8 - depth) << plane;
    }
    if (mode->model == MODEL_PLANAR)
        vga_write(VGA_GRAPHICS, GFX_READ_PLANE, 0);
}

static inline void write_octet(const struct mode *mode, uint32_t address, const struct octet *octet)
{
    for (unsigned plane = 0; plane < (mode->model == MODEL_PLANAR ? VGA_PLANES : 1); plane++) {
        uint8_t bytes[GLYPH_WIDTH] = {0};
        unsigned depth = octet_size(mode);

        for (unsigned x = 0, bit = 0; x < GLYPH_WIDTH; x++, bit += depth)
            bytes[bit / 8] |= (uint8_t)(octet->pixels[x] >> plane << (8 - depth)) >> bit % 8;
        if (mode->model == MODEL_PLANAR)
            vga_write(VGA_SEQUENCER, SEQ_PLANES, 1 << plane);
        exchange(address, bytes, depth, true);
    }
    if (mode->model == MODEL_PLANAR)
        vga_write(VGA_SEQUENCER, SEQ_PLANES, VGA_ALL_PLANES);
}
