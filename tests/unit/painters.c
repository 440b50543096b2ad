#include "painters.h"

#include <stdlib.h>
#include <string.h>

#include "require.h"

struct painter *new_painter(struct pixel_masks masks, uint32_t width, uint32_t height,
                            uint32_t pixels_per_line, uint32_t shown_size)
{
    struct painter *painter = malloc(sizeof(*painter));
    struct linear_mode mode;

    REQUIRE(painter && pixel_format_describe(masks, width, height, pixels_per_line, &mode));
    memset(painter, 1, sizeof(*painter));
    painter->is_current = false;
    painter->shown = malloc(shown_size);
    painter->shown_size = shown_size;
    painter->canvas = canvas_on(malloc(mode.pitch * height), &mode);
    memset(painter->canvas.pixels, UNTOUCHED, mode.pitch * height);
    return painter;
}

void free_painter(struct painter *painter)
{
    free(painter->canvas.pixels);
    free(painter->shown);
    free(painter);
}

uint32_t pixel_at(const struct canvas *canvas, uint32_t x, uint32_t y)
{
    uint32_t pixel = 0;

    memcpy(&pixel, canvas->pixels + y * canvas->pitch + x * canvas->pixel_size, canvas->pixel_size);
    return pixel;
}
