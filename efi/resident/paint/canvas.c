#include "resident/paint/canvas.h"

#include <stddef.h>

#include "resident/paint/word.h"

#define SHAPE_WIDTH  4
#define SHAPE_HEIGHT 3
#define DAC_BITS     6
#define BYTE_BITS    8

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static uint32_t most(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

struct rectangle canvas_fit(const struct canvas *canvas)
{
    uint32_t widest = least(canvas->width, MAX_PICTURE_WIDTH);
    uint32_t width = least(widest, canvas->height * SHAPE_WIDTH / SHAPE_HEIGHT);
    uint32_t height = least(canvas->height, widest * SHAPE_HEIGHT / SHAPE_WIDTH);

    return (struct rectangle){(canvas->width - width) / 2, (canvas->height - height) / 2, width,
                              height};
}

/* Repeating the top bits at the bottom makes the brightest value all ones. */
static uint8_t widen(uint8_t level)
{
    level %= 1 << DAC_BITS;
    return level << (BYTE_BITS - DAC_BITS) | level >> (2 * DAC_BITS - BYTE_BITS);
}

struct rgb rgb_from_dac(struct dac_entry entry)
{
    return (struct rgb){widen(entry.red), widen(entry.green), widen(entry.blue)};
}

static uint32_t in_field(uint8_t level, struct colour_field field)
{
    uint32_t repeated = level * (UINT32_MAX / UINT8_MAX);

    return field.size ? repeated >> (sizeof(repeated) * BYTE_BITS - field.size) << field.position
                      : 0;
}

uint32_t canvas_pixel(const struct canvas *canvas, struct rgb colour)
{
    return in_field(colour.red, canvas->red) | in_field(colour.green, canvas->green) |
           in_field(colour.blue, canvas->blue);
}

static void touch(struct rectangle *all, struct rectangle more)
{
    if (!all->width)
        *all = more;

    uint32_t right = most(all->left + all->width, more.left + more.width);
    uint32_t bottom = most(all->top + all->height, more.top + more.height);
    all->left = least(all->left, more.left);
    all->top = least(all->top, more.top);
    all->width = right - all->left;
    all->height = bottom - all->top;
}

static void put_row(volatile uint8_t *to, const uint32_t *from, size_t count, size_t pixel_size)
{
    const uint32_t *end = from + count;
    const size_t per_word = sizeof(word) / sizeof(*from);

    if (pixel_size != sizeof(*from)) {
        for (; from < end; from++)
            for (size_t byte = 0; byte < pixel_size; byte++)
                *to++ = *from >> byte * BYTE_BITS;
        return;
    }
    if (count % per_word) {
        *(volatile unaligned_pixel *)to = *from++;
        to += sizeof(*from);
    }
    for (; from < end; from += per_word, to += sizeof(word))
        *(volatile word *)to = *(const word *)from;
}

void canvas_put(struct canvas *canvas, struct rectangle where, const uint32_t *row)
{
    if (where.left + where.width > canvas->width || where.top + where.height > canvas->height)
        return;

    uint8_t *to =
        canvas->pixels + (size_t)where.top * canvas->pitch + where.left * canvas->pixel_size;
    for (uint32_t y = 0; y < where.height; y++, to += canvas->pitch)
        put_row(to, row, where.width, canvas->pixel_size);
    touch(&canvas->touched, where);
}

void canvas_clear(struct canvas *canvas)
{
    const size_t size = canvas->width * canvas->pixel_size, step = 4 * sizeof(word);

    for (size_t y = 0; y < canvas->height; y++) {
        volatile uint8_t *to = canvas->pixels + y * canvas->pitch, *end = to + size;

        for (size_t steps = size / step; steps; steps--, to += step) {
            volatile word *words = (volatile word *)to;
            words[0] = 0;
            words[1] = 0;
            words[2] = 0;
            words[3] = 0;
        }
        while (to < end)
            *to++ = 0;
    }
    canvas->touched = (struct rectangle){0, 0, canvas->width, canvas->height};
}
