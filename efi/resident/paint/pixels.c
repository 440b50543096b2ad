/* The graphics modes. What has changed in a line is unpacked, then scaled, then put down. */
#include "resident/paint/painter.h"
#include "resident/paint/unpack.h"

/* One look at the screen. */
struct pass {
    struct painter *painter;
    const struct frame *frame;
    uint32_t arrays, array_size; /* of a line, in the painter's copy */
    bool all, is_recoloured;
    bool recoloured[DAC_COLOURS];
};

static uint32_t arrays_in(const struct geometry *geometry)
{
    return geometry->has_planes && geometry->step < VGA_PLANES ? VGA_PLANES : 1;
}

static uint32_t bytes_per_array(const struct geometry *geometry)
{
    uint32_t per_unit = unit_width(geometry);

    return (geometry->width + geometry->panning + per_unit - 1) / per_unit * geometry->step;
}

bool pixels_fit(const struct painter *painter, const struct geometry *geometry)
{
    return most_bands(geometry) * arrays_in(geometry) * bytes_per_array(geometry) +
               UNPACK_OVERREAD <=
           painter->shown_size;
}

static void plan_scaling(struct painter *painter)
{
    uint32_t width = painter->geometry.width;

    for (uint32_t x = 0; x <= width; x++)
        painter->pixels.starts[x] = part_start(x, width, painter->area.width);
}

static void take_palette(struct pass *pass)
{
    struct painter *painter = pass->painter;
    bool is_indexed = painter->geometry.kind == FRAME_INDEXED;
    unsigned count = is_indexed ? DAC_COLOURS : TEXT_COLOURS;

    if (!painter_take_colours(painter, pass->frame, count) && !pass->all)
        return;
    for (unsigned i = 0; i < count; i++) {
        uint32_t pixel = canvas_pixel(&painter->canvas, painter->colours[i]);

        pass->is_recoloured |= pass->recoloured[i] = pixel != painter->pixels.palette[i];
        painter->pixels.palette[i] = pixel;
    }
    pass->all |= pass->is_recoloured && !is_indexed;
}

/* Returns the part that must be painted, the same in every array. */
static struct span take_line(const struct pass *pass, const struct band *band, uint8_t *shown)
{
    uint32_t size = pass->array_size;
    struct span span = {0, pass->all ? size : 0};

    for (uint32_t array = 0; array < pass->arrays; array++, shown += size) {
        const volatile uint8_t *now =
            frame_bytes(pass->frame, array, band->address, size, pass->painter->spare);

        span_include(&span, copy_changes(shown, now, size));
        for (uint32_t x = 0; pass->is_recoloured && x < size; x++)
            if ((x < span.first || x >= span.end) && pass->recoloured[shown[x]])
                span_include(&span, (struct span){x, x + 1});
    }
    return span;
}

/* A pixel is written a whole step at a time. The next one overwrites what was too much. */
static void scale(struct painter *painter, const uint32_t *line, struct span pixels)
{
    const uint16_t *starts = painter->pixels.starts;

    for (size_t x = pixels.first; x < pixels.end; x++) {
        word repeated = line[x] * (UINTPTR_MAX / UINT32_MAX);
        word *to = (word *)(painter->pixels.scaled + starts[x]);
        const word *end = (word *)(painter->pixels.scaled + starts[x + 1]);

        do {
            to[0] = to[1] = to[2] = to[3] = repeated;
        } while ((to += WORDS_PER_STEP) < end);
    }
}

static void draw_span(const struct pass *pass, const struct band *band, const uint8_t *shown,
                      struct span bytes)
{
    struct painter *painter = pass->painter;
    uint32_t step = painter->geometry.step, per_unit = unit_width(&painter->geometry);
    struct span units = {bytes.first / step, (bytes.end + step - 1) / step};
    struct span pixels = painter_pan(painter, band, units.first * per_unit, units.end * per_unit);
    struct rectangle where = painter_place(painter, band, pixels);
    const uint32_t *line = painter->pixels.line + band->panning;

    if (!where.width || !where.height)
        return;
    unpack_units(painter, shown, pass->arrays > 1 ? pass->array_size : 0, units);
    if (painter->area.width != painter->geometry.width) {
        scale(painter, line, pixels);
        line = painter->pixels.scaled;
    }
    canvas_put(&painter->canvas, where, line + painter->pixels.starts[pixels.first]);
}

void paint_pixels(struct painter *painter, const struct frame *frame, enum staleness staleness)
{
    const struct geometry *geometry = &frame->geometry;
    struct pass pass = {painter, frame, arrays_in(geometry), bytes_per_array(geometry),
                        .all = staleness != STALE_IN_PARTS};
    uint8_t *shown = painter->shown;

    if (pass.all)
        plan_scaling(painter);
    if (geometry->kind != FRAME_DIRECT)
        take_palette(&pass);
    else if (pass.all)
        unpack_prepare_channels(painter);

    for (struct band band = {0}; frame_next_band(frame, &band);) {
        struct span span = take_line(&pass, &band, shown);

        if (span.end)
            draw_span(&pass, &band, shown, span);
        shown += pass.arrays * pass.array_size;
    }
}
