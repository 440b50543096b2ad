#include "resident/paint/scene.h"

#define MIN_COLUMNS 40
#define MAX_COLUMNS 132
#define MIN_ROWS    12
#define MAX_ROWS    100

#define PIXEL_LINES  200
#define NARROW_WIDTH 320
#define WIDE_WIDTH   640
#define CGA_PITCH    80

static bool is_cga(unsigned mode)
{
    return mode >= MODE_CGA_4 && mode <= MODE_CGA_2;
}

/* Returns false, and leaves `layout` alone, unless the BDA describes a mode that could exist. */
static bool read_layout(const volatile struct bda *bda, struct layout *layout)
{
    unsigned mode = bda->video_mode, columns = bda->columns;
    unsigned rows = bda->last_row + 1, height = bda->character_height;
    unsigned first_cell = bda->page_start / sizeof(uint16_t);
    bool is_graphics = mode == MODE_256_COLOURS || is_cga(mode);

    if (columns < MIN_COLUMNS || columns > MAX_COLUMNS || rows < MIN_ROWS || rows > MAX_ROWS ||
        !height || height > FONT_GLYPH_STRIDE)
        return false;
    if (!is_graphics && (mode > MODE_MONO_TEXT ||
                         (first_cell + columns * rows) * sizeof(uint16_t) > TEXT_WINDOW_SIZE))
        return false;
    *layout = (struct layout){mode, columns, rows, height, first_cell};
    return true;
}

static void describe_cursor(const struct scene *scene, struct frame *frame)
{
    const volatile struct bda *bda = scene->bda;
    const struct layout *layout = &scene->layout;
    unsigned page = bda->active_page % BDA_VIDEO_PAGES;
    unsigned column = bda->cursor[page].column, row = bda->cursor[page].row;
    struct cursor_lines lines = {bda->cursor_first_line, bda->cursor_last_line & CRTC_LINE_MASK};

    if (lines.first & CURSOR_HIDDEN || row >= layout->rows || column >= layout->columns)
        return;
    lines.first &= CRTC_LINE_MASK;
    frame->cursor = stretch_cursor(lines, layout->glyph_height, bda->video_control);
    frame->cursor_address = frame->start + row * frame->pitch + column * sizeof(uint16_t);
}

static void describe_text(const struct scene *scene, struct frame *frame)
{
    const struct layout *layout = &scene->layout;
    bool is_mono = layout->mode == MODE_MONO_TEXT;

    frame->geometry = text_geometry(layout->columns, layout->rows, layout->glyph_height);
    frame->geometry.blinks = scene->picture->attributes[ATTR_MODE] & ATTR_BLINK;
    if (is_mono)
        frame->geometry.underline_line = layout->glyph_height - 1;
    frame->memory = is_mono ? scene->mono_text : scene->text;
    frame->start = layout->first_cell * sizeof(uint16_t);
    frame->pitch = layout->columns * sizeof(uint16_t);
    frame->fonts[0] = frame->fonts[1] = (const volatile uint8_t *)scene->picture->font;
    frame->font_version = scene->picture->font_changes;
}

static void describe_256_colours(const struct scene *scene, struct frame *frame)
{
    frame->geometry = (struct geometry){FRAME_INDEXED,      NARROW_WIDTH,    PIXEL_LINES,
                                        .step = VGA_PLANES, .row_height = 1, .split_line = NOWHERE};
    frame->memory = scene->pixels;
    frame->size = GRAPHICS_WINDOW_SIZE;
    frame->pitch = NARROW_WIDTH;
    for (unsigned i = 0; i < DAC_COLOURS; i++)
        frame->colours[i] = rgb_from_dac(scene->picture->dac[i], DAC_BITS);
}

static void describe_cga(const struct scene *scene, struct frame *frame, unsigned depth)
{
    frame->geometry = (struct geometry){
        .kind = depth == 1 ? FRAME_PLANAR : FRAME_CGA,
        .width = WIDE_WIDTH / depth,
        .height = PIXEL_LINES,
        .step = depth,
        .row_height = 2,
        .bank_bits = 1,
        .split_line = NOWHERE,
    };
    frame->memory = scene->text;
    frame->pitch = CGA_PITCH;
}

/* The bits of a colour that lie above `depth` come from planes that are not there. */
static void describe_palette(const volatile struct picture *picture, struct frame *frame,
                             unsigned depth)
{
    const volatile uint16_t *attributes = picture->attributes;

    for (unsigned i = 0; i < TEXT_COLOURS; i++) {
        uint8_t entry = palette_entry(attributes[i % (1 << depth)], attributes[ATTR_MODE],
                                      attributes[ATTR_COLOUR_SELECT]);

        frame->colours[i] = rgb_from_dac(picture->dac[entry], DAC_BITS);
    }
}

static void describe(const struct scene *scene, struct frame *frame)
{
    unsigned mode = scene->layout.mode, depth = VGA_PLANES;

    if (mode == MODE_256_COLOURS) {
        describe_256_colours(scene, frame);
        return;
    }
    if (is_cga(mode))
        describe_cga(scene, frame, depth = mode == MODE_CGA_2 ? 1 : 2);
    else
        describe_text(scene, frame);
    describe_palette(scene->picture, frame, depth);
}

void paint_scene(struct painter *painter, struct scene *scene, uint32_t microseconds)
{
    uint32_t mode_changes = scene->picture->mode_changes;
    /* A kernel may reuse the BDA's memory. A VGA would not notice, so the last mode stays. */
    bool bda_is_sane = read_layout(scene->bda, &scene->layout);
    struct frame frame = {.size = TEXT_WINDOW_SIZE, .cursor_address = NOWHERE};

    if (scene->picture->owner == OWNER_PAYLOAD_AFTER_CLEAR) {
        canvas_clear(&painter->canvas);
        scene->picture->owner = OWNER_PAYLOAD;
    }
    if (scene->picture->owner != OWNER_PAINTER || !mode_changes || !scene->layout.columns) {
        painter->is_current = false;
        return;
    }
    if (mode_changes != scene->mode_changes)
        painter->is_current = false;
    scene->mode_changes = mode_changes;

    describe(scene, &frame);
    if (bda_is_sane)
        describe_cursor(scene, &frame);
    frame_blink(&frame, microseconds);
    paint(painter, &frame);
}
