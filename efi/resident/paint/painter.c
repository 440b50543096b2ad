#include "resident/paint/painter.h"

#include "numbers.h"
#include "text/bytes.h"

#define MONITOR_WIDTH  4
#define MONITOR_HEIGHT 3

bool painter_take_colours(struct painter *painter, const struct frame *frame, unsigned count)
{
    return copy_changes(painter->colours, frame->colours, count * sizeof(struct rgb)).end;
}

struct span painter_pan(const struct painter *painter, const struct band *band, uint32_t first,
                        uint32_t end)
{
    uint32_t width = painter->geometry.width, panning = band->panning;

    return (struct span){lesser(first - lesser(first, panning), width),
                         lesser(end - lesser(end, panning), width)};
}

struct rectangle painter_place(const struct painter *painter, const struct band *band,
                               struct span pixels)
{
    const struct rectangle *area = &painter->area;
    uint32_t width = painter->geometry.width, lines = painter->geometry.height;
    uint32_t left = part_start(pixels.first, width, area->width);
    uint32_t top = part_start(band->top, lines, area->height);

    return (struct rectangle){area->left + left, area->top + top,
                              part_start(pixels.end, width, area->width) - left,
                              part_start(band->top + band->height, lines, area->height) - top};
}

static bool is_showable(const struct frame *frame)
{
    const struct geometry *geometry = &frame->geometry;

    return geometry->kind != FRAME_DARK && frame->size && geometry->row_height &&
           geometry->width - 1 < MAX_FRAME_WIDTH && geometry->height - 1 < MAX_FRAME_HEIGHT &&
           geometry->step - 1 < sizeof(uint32_t) && geometry->panning <= MAX_PANNING &&
           geometry->split_panning <= geometry->panning && geometry->first_line <= CRTC_LINE_MASK;
}

static enum staleness take_geometry(struct painter *painter, const struct geometry *geometry)
{
    bool was_like = painter->is_current && geometry->kind == painter->geometry.kind;

    if (!copy_changes(&painter->geometry, geometry, sizeof(*geometry)).end && was_like)
        return STALE_IN_PARTS;

    struct rectangle area = geometry->keeps_shape
                                ? canvas_fit(&painter->canvas, geometry->width, geometry->height)
                                : canvas_fit(&painter->canvas, MONITOR_WIDTH, MONITOR_HEIGHT);
    if (was_like && memcmp(&area, &painter->area, sizeof(area)) == 0)
        return STALE_ALL;
    painter->area = area;
    canvas_clear(&painter->canvas);
    return STALE_AND_CLEARED;
}

void paint(struct painter *painter, const struct frame *frame)
{
    const struct geometry *geometry = &frame->geometry;
    bool is_text = geometry->kind == FRAME_TEXT;

    if (is_showable(frame) && (is_text ? text_fits : pixels_fit)(painter, geometry)) {
        (is_text ? paint_text : paint_pixels)(painter, frame, take_geometry(painter, geometry));
    } else if (!painter->is_current || painter->geometry.kind != FRAME_DARK) {
        painter->geometry.kind = FRAME_DARK;
        canvas_clear(&painter->canvas);
    }
    painter->is_current = true;
}
