/* The text modes. */
#include "resident/paint/painter.h"
#include "resident/paint/word.h"

#define ATTRIBUTE_SHIFT 8
#define PAPER_SHIFT     4
#define BLINKING        0x80
#define MONO_MEANING    0x77
#define MONO_UNDERLINE  0x01
#define NO_ATTRIBUTE    0x100

/* A VGA repeats the eighth dot of these, so that lines and blocks join up. */
#define FIRST_JOINING 0xc0
#define LAST_JOINING  0xdf

#define CELLS_PER_WORD (sizeof(word) / sizeof(uint16_t))

/* What lasts for one look at the screen. */
struct pass {
    struct painter *painter;
    bool is_blank;
    struct rgb colours[TEXT_COLOURS];
    unsigned attribute; /* that the shades are for */
    struct shades shades;
};

/* Returns whether any has changed. */
static bool read_colours(struct pass *pass)
{
    struct painter *painter = pass->painter;
    const volatile struct picture *picture = painter->scene.picture;
    bool changed = false;

    for (unsigned i = 0; i < TEXT_COLOURS; i++) {
        struct rgb colour = pass->colours[i] = palette_colour(picture, i);
        uint32_t packed =
            colour.red << 2 * ATTRIBUTE_SHIFT | colour.green << ATTRIBUTE_SHIFT | colour.blue;

        changed |= packed != painter->colours[i];
        painter->colours[i] = packed;
    }
    return changed;
}

/* Returns whether any dot is lit. */
static bool shape_glyph(const struct painter *painter, uint32_t index, struct glyph *glyph)
{
    const struct layout *layout = &painter->layout;
    const struct cursor *cursor = &painter->cursor;
    uint8_t character = painter->shown.cells[index];
    uint8_t attribute = painter->shown.cells[index] >> ATTRIBUTE_SHIFT;
    bool joins = character >= FIRST_JOINING && character <= LAST_JOINING;
    bool is_hidden = painter->blinkers_hidden && attribute & BLINKING;
    bool is_underlined = layout->is_mono && (attribute & MONO_MEANING) == MONO_UNDERLINE;
    unsigned any = 0;

    glyph->height = layout->glyph_height;
    for (unsigned y = 0; y < glyph->height; y++) {
        unsigned dots = painter->scene.picture->font[character][y];

        dots = dots << 1 | (dots & joins);
        if (is_underlined && y + 1 == glyph->height)
            dots = ALL_DOTS;
        if (is_hidden)
            dots = 0;
        if (index == cursor->cell && y >= cursor->lines.first && y <= cursor->lines.last)
            dots = ALL_DOTS;
        any |= glyph->lines[y] = dots;
    }
    glyph->lines[glyph->height] = 0;
    return any;
}

static void draw_cell(struct pass *pass, uint32_t index)
{
    struct painter *painter = pass->painter;
    const struct layout *layout = &painter->layout;
    const struct rectangle *area = &painter->area;
    unsigned attribute = painter->shown.cells[index] >> ATTRIBUTE_SHIFT;
    struct glyph glyph;

    if (layout->blinks)
        attribute &= ~BLINKING;
    if (attribute != pass->attribute)
        shades_mix(&pass->shades, &painter->canvas, pass->colours[attribute % TEXT_COLOURS],
                   pass->colours[attribute >> PAPER_SHIFT]);
    pass->attribute = attribute;
    if (!shape_glyph(painter, index, &glyph) && pass->is_blank && !pass->shades.pixels[0])
        return;

    uint32_t column = index % layout->columns, row = index / layout->columns;
    uint32_t left = part_start(column, layout->columns, area->width);
    uint32_t top = part_start(row, layout->rows, area->height);
    struct rectangle cell = {area->left + left, area->top + top,
                             part_start(column + 1, layout->columns, area->width) - left,
                             part_start(row + 1, layout->rows, area->height) - top};
    glyph_draw(&painter->canvas, cell, &glyph, &pass->shades);
}

/* Most cells stay as they are, so this is where the time goes. */
static uint32_t skip_unchanged(const volatile uint16_t *text, const uint16_t *shown, uint32_t index,
                               uint32_t count)
{
    while (index + CELLS_PER_WORD <= count &&
           *(const volatile word *)(text + index) == *(const word *)(shown + index))
        index += CELLS_PER_WORD;
    return index;
}

void paint_text(struct painter *painter, bool is_blank, struct cursor cursor, bool hide_blinkers)
{
    struct pass pass = {.painter = painter, .is_blank = is_blank, .attribute = NO_ATTRIBUTE};
    const struct scene *scene = &painter->scene;
    const volatile uint16_t *text =
        (painter->layout.is_mono ? scene->mono_text : scene->text) + painter->layout.first_cell;
    uint16_t *shown = painter->shown.cells;
    uint32_t count = painter->layout.columns * painter->layout.rows;
    uint32_t font_changes = scene->picture->font_changes;
    bool all = read_colours(&pass) || is_blank || font_changes != painter->font_changes;
    bool blinked = hide_blinkers != painter->blinkers_hidden;
    struct cursor old = painter->cursor;

    painter->font_changes = font_changes;
    painter->blinkers_hidden = hide_blinkers;
    painter->cursor = cursor;
    for (uint32_t index = 0; index < count; index++) {
        if (!all && !blinked && (index = skip_unchanged(text, shown, index, count)) == count)
            break;

        uint16_t cell = text[index];
        if (all || cell != shown[index] || (blinked && cell >> ATTRIBUTE_SHIFT & BLINKING)) {
            shown[index] = cell;
            draw_cell(&pass, index);
        }
    }

    if (all || (old.cell == cursor.cell && old.lines.first == cursor.lines.first &&
                old.lines.last == cursor.lines.last))
        return;
    if (old.cell < count)
        draw_cell(&pass, old.cell);
    if (cursor.cell < count)
        draw_cell(&pass, cursor.cell);
}
