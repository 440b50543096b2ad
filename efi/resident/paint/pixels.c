/* The graphics modes that are plain memory: mode 13h, and the CGA's. */
#include "resident/paint/painter.h"
#include "resident/paint/word.h"

#define BYTE_BITS 8

/* Of a line's bytes. */
struct span {
    uint32_t first, end;
};

static void include(struct span *span, uint32_t first, uint32_t end)
{
    if (first < span->first)
        span->first = first;
    if (end > span->end)
        span->end = end;
}

/* Returns whether any has changed. */
static bool read_colours(struct painter *painter, bool changed[DAC_COLOURS])
{
    const volatile struct picture *picture = painter->scene.picture;
    unsigned depth = painter->layout.depth;
    bool any = false;

    for (unsigned i = 0; i < 1U << depth; i++) {
        uint32_t pixel =
            canvas_pixel(&painter->canvas, depth == BYTE_BITS ? rgb_from_dac(picture->dac[i])
                                                              : palette_colour(picture, i));

        any |= changed[i] = pixel != painter->colours[i];
        painter->colours[i] = pixel;
    }
    return any;
}

static const volatile uint8_t *line_at(const struct painter *painter, uint32_t y, uint32_t size)
{
    if (painter->layout.depth == BYTE_BITS)
        return painter->scene.pixels + y * size;
    return (const volatile uint8_t *)painter->scene.text + y % 2 * CGA_ODD_BANK + y / 2 * size;
}

static struct span copy_changes(uint8_t *shown, const volatile uint8_t *line, uint32_t size)
{
    struct span span = {size, 0};

    for (uint32_t x = 0; x < size; x += sizeof(word)) {
        word now = *(const volatile word *)(line + x);

        if (now != *(word *)(shown + x)) {
            *(word *)(shown + x) = now;
            include(&span, x, x + sizeof(word));
        }
    }
    return span;
}

static void draw_span(struct painter *painter, uint32_t y, struct span span)
{
    const struct rectangle *area = &painter->area;
    uint32_t depth = painter->layout.depth, per_byte = BYTE_BITS / depth;
    uint32_t count = painter->layout.columns * BYTE_BITS, x = span.first * per_byte;
    uint32_t left = part_start(x, count, area->width), width = 0;
    uint32_t top = part_start(y, PIXEL_LINES, area->height);

    for (uint32_t index = span.first; index < span.end; index++) {
        uint8_t byte = painter->shown.pixels[y][index];

        for (uint32_t rest = per_byte; rest--; byte <<= depth) {
            uint32_t pixel = painter->colours[byte >> (BYTE_BITS - depth)];

            for (uint32_t end = part_start(++x, count, area->width) - left; width < end;)
                painter->row[width++] = pixel;
        }
    }
    canvas_put(&painter->canvas,
               (struct rectangle){area->left + left, area->top + top, width,
                                  part_start(y + 1, PIXEL_LINES, area->height) - top},
               painter->row);
}

void paint_pixels(struct painter *painter, bool is_blank)
{
    bool changed[DAC_COLOURS], any_changed = read_colours(painter, changed);
    bool is_packed = painter->layout.depth == BYTE_BITS;
    uint32_t size = painter->layout.columns * painter->layout.depth;

    for (uint32_t y = 0; y < PIXEL_LINES; y++) {
        uint8_t *shown = painter->shown.pixels[y];
        struct span span = copy_changes(shown, line_at(painter, y, size), size);

        if (is_blank || (any_changed && !is_packed))
            include(&span, 0, size);
        for (uint32_t x = 0; any_changed && is_packed && x < size; x++)
            if (changed[shown[x]])
                include(&span, x, x + 1);
        if (span.first < span.end)
            draw_span(painter, y, span);
    }
}
