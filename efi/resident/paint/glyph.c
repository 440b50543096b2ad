#include "resident/paint/glyph.h"

#define FULL (SHARES * SHARES)

/* A pixel lies on one dot, and perhaps on the next. */
struct overlap {
    uint8_t dot;
    uint8_t on_next; /* in SHARES */
};

/* For one column of pixels: how much is lit, for each state of its two dots. */
struct column {
    uint8_t shift;
    uint8_t lit[4];
};

static uint8_t mix(unsigned ink, unsigned paper, unsigned amount)
{
    return (ink * amount + paper * (FULL - amount)) / FULL;
}

void shades_mix(struct shades *shades, const struct canvas *canvas, struct rgb ink,
                struct rgb paper)
{
    for (unsigned amount = 0; amount <= FULL; amount++)
        shades->pixels[amount] =
            canvas_pixel(canvas, (struct rgb){mix(ink.red, paper.red, amount),
                                              mix(ink.green, paper.green, amount),
                                              mix(ink.blue, paper.blue, amount)});
}

static struct overlap overlap_of(uint32_t pixel, uint32_t pixels, uint32_t dots)
{
    /* In these units a pixel is `dots` long, and a dot `pixels`. */
    uint32_t dot = pixel * dots / pixels, end = (pixel + 1) * dots, next = (dot + 1) * pixels;

    return (struct overlap){dot, end > next ? ((end - next) * SHARES + dots / 2) / dots : 0};
}

static void plan_columns(struct column *columns, uint32_t width, uint32_t dots)
{
    /* Without room for the ninth dot, it is the one to lose. */
    if (dots == GLYPH_DOTS && width < GLYPH_DOTS)
        dots--;
    for (uint32_t x = 0; x < width; x++) {
        struct overlap on = overlap_of(x, width, dots);
        columns[x] =
            (struct column){GLYPH_DOTS - 1 - on.dot, {0, on.on_next, SHARES - on.on_next, SHARES}};
    }
}

static unsigned lit(const struct column *column, unsigned line)
{
    return column->lit[(line << 1 >> column->shift) % sizeof(column->lit)];
}

void glyph_draw(struct canvas *canvas, struct rectangle cell, const struct glyph *glyph,
                const struct shades *shades)
{
    struct column columns[MAX_CELL_WIDTH];
    uint32_t row[MAX_CELL_WIDTH];
    unsigned upper = 0, lower = 0, on_lower = 0;
    /* Rows that come out alike are worked out once, and put down together. */
    struct rectangle alike = {cell.left, cell.top, cell.width, 0};

    if (cell.width > MAX_CELL_WIDTH)
        return;
    plan_columns(columns, cell.width, glyph->width);
    for (uint32_t y = 0; y < cell.height; y++, alike.height++) {
        struct overlap on = overlap_of(y, cell.height, glyph->height);
        unsigned first = glyph->lines[on.dot], second = glyph->lines[on.dot + (on.on_next > 0)];

        if (y && first == upper && second == lower && (first == second || on.on_next == on_lower))
            continue;
        if (y)
            canvas_put(canvas, alike, row);
        alike.top += alike.height;
        alike.height = 0;
        upper = first;
        lower = second;
        on_lower = on.on_next;
        for (uint32_t x = 0; x < cell.width; x++)
            row[x] = shades->pixels[lit(&columns[x], upper) * (SHARES - on_lower) +
                                    lit(&columns[x], lower) * on_lower];
    }
    canvas_put(canvas, alike, row);
}
