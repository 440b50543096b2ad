#include "resident/paint/canvas.h"

#include "resident/paint/word.h"
#include "text/bytes.h"

/* In pixels. A string instruction is slow to start, but then writes whole cache lines. */
#define LONG_ROW 128

enum {
    UPRIGHT,
    TURNED_RIGHT,
    UPSIDE_DOWN,
    TURNED_LEFT,
};

struct canvas canvas_on(void *pixels, const struct linear_mode *mode)
{
    return (struct canvas){
        .pixels = pixels,
        .pitch = mode->pitch,
        .width = mode->width,
        .height = mode->height,
        .pixel_size = mode->bits_per_pixel / BYTE_BITS,
        .red = mode->red,
        .green = mode->green,
        .blue = mode->blue,
    };
}

void canvas_turn(struct canvas *canvas, unsigned quarter_turns)
{
    uint32_t width = canvas->width;

    canvas->quarter_turns = quarter_turns;
    if (quarter_turns == TURNED_RIGHT || quarter_turns == TURNED_LEFT) {
        canvas->width = canvas->height;
        canvas->height = width;
    }
}

static struct rectangle in_memory(const struct canvas *canvas, struct rectangle seen)
{
    for (unsigned turn = 0; turn < canvas->quarter_turns; turn++) {
        uint32_t height = turn % 2 ? canvas->width : canvas->height;

        seen =
            (struct rectangle){height - seen.top - seen.height, seen.left, seen.height, seen.width};
    }
    return seen;
}

struct rectangle canvas_fit(const struct canvas *canvas, uint32_t wide, uint32_t high)
{
    uint32_t widest = lesser(canvas->width, MAX_PICTURE_WIDTH);
    uint32_t width = lesser(widest, canvas->height * wide / high);
    uint32_t height = lesser(canvas->height, widest * high / wide);

    return (struct rectangle){(canvas->width - width) / 2, (canvas->height - height) / 2, width,
                              height};
}

/* Repeating the top bits at the bottom makes the brightest value all ones. */
uint8_t widen_level(uint8_t level, unsigned bits)
{
    uint8_t top = level << (BYTE_BITS - bits);

    return top | top >> bits;
}

struct rgb rgb_from_dac(struct dac_entry entry, unsigned bits)
{
    return (struct rgb){widen_level(entry.red, bits), widen_level(entry.green, bits),
                        widen_level(entry.blue, bits)};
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

__attribute__((always_inline)) static inline void touch(struct rectangle *all,
                                                        struct rectangle more)
{
    if (!all->width)
        *all = more;

    uint32_t right = greater(all->left + all->width, more.left + more.width);
    uint32_t bottom = greater(all->top + all->height, more.top + more.height);
    all->left = lesser(all->left, more.left);
    all->top = lesser(all->top, more.top);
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
    if (count >= LONG_ROW) {
        memcpy((void *)to, from, count * sizeof(*from));
        return;
    }
    if (count % per_word) {
        *(volatile unaligned_pixel *)to = *from++;
        to += sizeof(*from);
    }
    for (; from < end; from += per_word, to += sizeof(word))
        *(volatile word *)to = *(const word *)from;
}

/* In the order of the addresses, so that the writes combine. Out of the upright picture's way. */
__attribute__((noinline)) static void put_turned(struct canvas *canvas, struct rectangle seen,
                                                 const uint32_t *row)
{
    const struct rectangle where = in_memory(canvas, seen);
    const size_t pixel_size = canvas->pixel_size;
    const uint32_t turns = canvas->quarter_turns;
    /* How the place in `row` moves with a step across the memory, and with a step down it. */
    const ptrdiff_t across = -(turns == UPSIDE_DOWN);
    const ptrdiff_t down = (turns == TURNED_RIGHT) - (turns == TURNED_LEFT);
    ptrdiff_t first = turns == TURNED_RIGHT ? 0 : seen.width - 1;
    uint8_t *line = canvas->pixels + (size_t)where.top * canvas->pitch + where.left * pixel_size;

    for (uint32_t y = 0; y < where.height; y++, line += canvas->pitch, first += down) {
        volatile uint8_t *to = line, *end = to + where.width * pixel_size;

        for (ptrdiff_t x = first; to < end; to += pixel_size, x += across) {
            if (pixel_size == sizeof(*row))
                *(volatile unaligned_pixel *)to = row[x];
            else
                for (size_t byte = 0; byte < pixel_size; byte++)
                    to[byte] = row[x] >> byte * BYTE_BITS;
        }
    }
    touch(&canvas->touched, where);
}

void canvas_put(struct canvas *canvas, struct rectangle where, const uint32_t *row)
{
    if (!where.width || !where.height || where.left + where.width > canvas->width ||
        where.top + where.height > canvas->height)
        return;
    if (canvas->quarter_turns != UPRIGHT) {
        put_turned(canvas, where, row);
        return;
    }

    uint8_t *to =
        canvas->pixels + (size_t)where.top * canvas->pitch + where.left * canvas->pixel_size;
    for (uint32_t y = 0; y < where.height; y++, to += canvas->pitch)
        put_row(to, row, where.width, canvas->pixel_size);
    touch(&canvas->touched, where);
}

void canvas_clear(struct canvas *canvas)
{
    const struct rectangle all =
        in_memory(canvas, (struct rectangle){0, 0, canvas->width, canvas->height});
    const size_t size = all.width * canvas->pixel_size, step = WORDS_PER_STEP * sizeof(word);

    for (size_t y = 0; y < all.height; y++) {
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
    canvas->touched = all;
}
