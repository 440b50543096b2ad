/* The text modes. */
#include "numbers.h"
#include "resident/paint/painter.h"

#define PAPER_SHIFT       4
#define SECOND_FONT       0x08
#define BLINKING          0x80
#define UNDERLINE_MEANING 0x77
#define UNDERLINED        0x01
#define NO_ATTRIBUTE      0x100

/* A VGA repeats the eighth dot of these, so that lines and blocks join up. */
#define FIRST_JOINING 0xc0
#define LAST_JOINING  0xdf

struct cell {
    uint8_t character, attribute;
};

/* What the painter remembers of a band. */
struct __attribute__((packed)) row {
    uint32_t cursor_column; /* past the last if it is not here */
    struct cell cells[];
};

/* One look at the screen. */
struct pass {
    struct painter *painter;
    const struct frame *frame;
    uint32_t columns;
    bool is_blank, all, blinked, cursor_changed, fonts_changed;
    bool glyph_changed[FONT_GLYPHS];
    unsigned attribute; /* that the shades are for */
    struct shades shades;
};

static uint32_t columns_in(const struct geometry *geometry)
{
    return (geometry->width + geometry->panning + geometry->cell_width - 1) / geometry->cell_width;
}

static uint32_t row_size(uint32_t columns)
{
    return sizeof(struct row) + columns * sizeof(struct cell);
}

bool text_fits(const struct painter *painter, const struct geometry *geometry)
{
    uint32_t widest = lesser(painter->canvas.width, MAX_PICTURE_WIDTH);

    return widest * geometry->cell_width <= MAX_CELL_WIDTH * geometry->width &&
           (geometry->cell_width == GLYPH_DOTS || geometry->cell_width == GLYPH_DOTS - 1) &&
           geometry->row_height <= FONT_GLYPH_STRIDE &&
           most_bands(geometry) * row_size(columns_in(geometry)) <= painter->shown_size;
}

static void take_fonts(struct pass *pass)
{
    for (unsigned font = 0; font < FRAME_FONTS; font++) {
        for (unsigned i = 0; i < FONT_GLYPHS; i++) {
            const volatile uint8_t *now = pass->frame->fonts[font] + i * FONT_GLYPH_STRIDE;

            if (copy_changes(pass->painter->text.fonts[font][i], now, FONT_GLYPH_STRIDE).end)
                pass->fonts_changed = pass->glyph_changed[i] = true;
        }
    }
}

/* Returns whether any dot is lit. */
static bool shape_glyph(const struct painter *painter, const struct band *band, struct cell cell,
                        bool has_cursor, uint32_t dots_lost, struct glyph *glyph)
{
    const struct geometry *geometry = &painter->geometry;
    const struct cursor_lines *cursor = &painter->text.cursor;
    const uint8_t *font = painter->text.fonts[!!(cell.attribute & SECOND_FONT)][cell.character];
    bool joins =
        geometry->joins_lines && cell.character >= FIRST_JOINING && cell.character <= LAST_JOINING;
    bool is_hidden = painter->text.hides_blinkers && cell.attribute & BLINKING;
    bool is_underlined = (cell.attribute & UNDERLINE_MEANING) == UNDERLINED;
    unsigned any = 0;

    for (unsigned y = 0, line = band->first_line; y < band->height; y++, line++) {
        unsigned dots = font[line] << 1 | (font[line] & joins);

        if (is_underlined && line == geometry->underline_line)
            dots = ALL_DOTS;
        if (is_hidden)
            dots = 0;
        if (has_cursor && line >= cursor->first && line <= cursor->last)
            dots = ALL_DOTS;
        any |= glyph->lines[y] = dots << dots_lost & ALL_DOTS;
    }
    glyph->height = band->height;
    glyph->lines[glyph->height] = 0;
    return any;
}

static void draw_cell(struct pass *pass, const struct band *band, const struct row *row,
                      uint32_t column)
{
    struct painter *painter = pass->painter;
    const struct geometry *geometry = &painter->geometry;
    struct cell cell = row->cells[column];
    unsigned attribute = geometry->blinks ? cell.attribute & ~BLINKING : cell.attribute;
    /* Panning cuts the first and the last cell. */
    uint32_t left = column * geometry->cell_width;
    struct span dots = painter_pan(painter, band, left, left + geometry->cell_width);
    uint32_t dots_lost = dots.first + band->panning - left;
    struct glyph glyph;

    if (dots.first == dots.end)
        return;
    if (attribute != pass->attribute)
        shades_mix(&pass->shades, &painter->canvas, painter->colours[attribute % TEXT_COLOURS],
                   painter->colours[attribute >> PAPER_SHIFT]);
    pass->attribute = attribute;
    glyph.width = dots.end - dots.first;
    if (shape_glyph(painter, band, cell, column == row->cursor_column, dots_lost, &glyph) ||
        !pass->is_blank || pass->shades.pixels[0])
        glyph_draw(&painter->canvas, painter_place(painter, band, dots), &glyph, &pass->shades);
}

static void paint_row(struct pass *pass, const struct band *band, struct row *row)
{
    const struct frame *frame = pass->frame;
    uint32_t size = pass->columns * sizeof(struct cell), old_cursor = row->cursor_column;
    const volatile uint8_t *now = frame_bytes(frame, 0, band->address, size, pass->painter->spare);
    bool looks_at_all = pass->all || pass->blinked || pass->fonts_changed;

    row->cursor_column =
        lesser((frame->cursor_address - band->address) / sizeof(struct cell), pass->columns);
    for (uint32_t column = 0; column < pass->columns; column++) {
        uint32_t at = column * sizeof(struct cell);

        if (!looks_at_all) {
            at += skip_unchanged((uint8_t *)row->cells + at, now + at, size - at);
            if ((column = at / sizeof(struct cell)) == pass->columns)
                break;
        }

        struct cell cell = {now[at], now[at + 1]}, *shown = &row->cells[column];
        if (pass->all || cell.character != shown->character || cell.attribute != shown->attribute ||
            pass->glyph_changed[cell.character] || (pass->blinked && cell.attribute & BLINKING)) {
            *shown = cell;
            draw_cell(pass, band, row, column);
        }
    }

    if (pass->all || (old_cursor == row->cursor_column && !pass->cursor_changed))
        return;
    if (old_cursor < pass->columns)
        draw_cell(pass, band, row, old_cursor);
    if (row->cursor_column < pass->columns)
        draw_cell(pass, band, row, row->cursor_column);
}

void paint_text(struct painter *painter, const struct frame *frame, enum staleness staleness)
{
    struct pass pass = {
        .painter = painter,
        .frame = frame,
        .columns = columns_in(&frame->geometry),
        .is_blank = staleness == STALE_AND_CLEARED,
        .all = painter_take_colours(painter, frame, TEXT_COLOURS) || staleness != STALE_IN_PARTS,
        .attribute = NO_ATTRIBUTE,
    };
    uint8_t *shown = painter->shown;

    if (pass.all || frame->font_version != painter->text.font_version)
        take_fonts(&pass);
    pass.blinked = !pass.all && frame->hides_blinkers != painter->text.hides_blinkers;
    pass.cursor_changed =
        copy_changes(&painter->text.cursor, &frame->cursor, sizeof(frame->cursor)).end;
    painter->text.font_version = frame->font_version;
    painter->text.hides_blinkers = frame->hides_blinkers;
    for (struct band band = {0}; frame_next_band(frame, &band); shown += row_size(pass.columns))
        paint_row(&pass, &band, (struct row *)shown);
}
