/* The pixels that get painted on. They are only ever written: reading a framebuffer is slow. */
#pragma once

#include <contract/display.h>
#include <stdbool.h>

#include "numbers.h"

/* Of the part that is painted on. This is 4:3 on an 8K display. */
#define MAX_PICTURE_WIDTH 5760

#define DAC_BITS 6

struct rectangle {
    uint32_t left, top, width, height;
};

struct rgb {
    uint8_t red, green, blue;
};

struct canvas {
    uint8_t *pixels;
    uint32_t pitch;         /* in bytes */
    uint32_t width, height; /* as the viewer sees it, like all that is painted */
    uint32_t pixel_size;    /* 1 to 4 bytes */
    struct colour_field red, green, blue;
    struct rectangle touched; /* grows to hold all that is painted, as it lies in memory */
    uint32_t quarter_turns;   /* clockwise, from the viewer's picture to the one in memory */
};

struct canvas canvas_on(void *pixels, const struct linear_mode *mode);

/* For a panel that is mounted on its side or its head. Once, before anything is painted. */
void canvas_turn(struct canvas *canvas, unsigned quarter_turns);

/* The largest rectangle of a shape, in the middle of the canvas. */
struct rectangle canvas_fit(const struct canvas *canvas, uint32_t wide, uint32_t high);

/* From a level of 4 to 8 bits to one of 8. */
uint8_t widen_level(uint8_t level, unsigned bits);

struct rgb rgb_from_dac(struct dac_entry entry, unsigned bits);
uint32_t canvas_pixel(const struct canvas *canvas, struct rgb colour);

/* Gives every row of a rectangle the same pixels. */
void canvas_put(struct canvas *canvas, struct rectangle where, const uint32_t *row);

void canvas_clear(struct canvas *canvas);

/* Where part `index` starts if `length` is cut into `count` parts, as even as they can be. */
static inline uint32_t part_start(uint32_t index, uint32_t count, uint32_t length)
{
    return index * length / count;
}
