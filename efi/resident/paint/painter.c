#include "resident/paint/painter.h"

/* A VGA's cursor is on for 16 frames and off for 16, and blinking text takes twice as long. */
#define CURSOR_PHASE (1U << 18)
#define TEXT_PHASE   (1U << 19)

/* A palette register has six bits. The colour select register has the rest of a DAC index. */
#define LARGE_PAGE 64

static bool same_shape(const struct layout *a, const struct layout *b)
{
    return a->depth == b->depth && a->is_mono == b->is_mono && a->blinks == b->blinks &&
           a->columns == b->columns && a->rows == b->rows && a->glyph_height == b->glyph_height;
}

struct rgb palette_colour(const volatile struct picture *picture, unsigned index)
{
    const volatile uint16_t *attributes = picture->attributes;
    unsigned page_size = attributes[ATTR_MODE] & ATTR_SMALL_PAGES ? TEXT_COLOURS : LARGE_PAGE;
    unsigned page = attributes[ATTR_COLOUR_SELECT] * TEXT_COLOURS / page_size;

    return rgb_from_dac(
        picture->dac[(page * page_size + attributes[index] % page_size) % DAC_COLOURS]);
}

void paint(struct painter *painter, uint32_t microseconds)
{
    const struct scene *scene = &painter->scene;
    uint32_t mode_changes = scene->picture->mode_changes;
    struct layout layout = painter->layout;
    /* A kernel may reuse the BDA's memory. A VGA would not notice, so the last mode stays. */
    bool bda_is_sane = layout_read(scene->bda, &layout);

    layout.blinks = scene->picture->attributes[ATTR_MODE] & ATTR_BLINK;
    if (scene->picture->owner == OWNER_PAYLOAD_AFTER_CLEAR) {
        canvas_clear(&painter->canvas);
        scene->picture->owner = OWNER_PAYLOAD;
    }
    if (scene->picture->owner != OWNER_PAINTER || !mode_changes || !layout.columns) {
        painter->is_current = false;
        return;
    }

    bool is_blank = !painter->is_current || mode_changes != painter->mode_changes ||
                    !same_shape(&layout, &painter->layout);
    painter->is_current = true;
    painter->mode_changes = mode_changes;
    painter->layout = layout;
    if (is_blank) {
        painter->area = canvas_fit(&painter->canvas);
        canvas_clear(&painter->canvas);
    }

    if (layout.depth) {
        paint_pixels(painter, is_blank);
    } else {
        struct cursor cursor = {.cell = NO_CURSOR};

        if (bda_is_sane && !(microseconds & CURSOR_PHASE))
            cursor = cursor_read(scene->bda, &layout);
        paint_text(painter, is_blank, cursor, layout.blinks && microseconds & TEXT_PHASE);
    }
}
