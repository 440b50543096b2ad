#include "loader/display/pixel_format.h"

#include "numbers.h"

static struct colour_field field_of(uint32_t mask)
{
    struct colour_field field = {0};

    for (; mask && !(mask & 1); mask >>= 1)
        field.position++;
    for (; mask & 1; mask >>= 1)
        field.size++;
    return field;
}

bool pixel_format_describe(struct pixel_masks masks, uint32_t width, uint32_t height,
                           uint32_t pixels_per_line, struct linear_mode *mode)
{
    unsigned size = 0;

    /* The highest bit of any mask says how large a pixel is. */
    for (uint32_t all = masks.red | masks.green | masks.blue | masks.reserved; all;
         all >>= BYTE_BITS)
        size++;
    *mode = (struct linear_mode){
        .pitch = pixels_per_line * size,
        .width = width,
        .height = height,
        .red = field_of(masks.red),
        .green = field_of(masks.green),
        .blue = field_of(masks.blue),
        .reserved = field_of(masks.reserved),
        .bits_per_pixel = size * BYTE_BITS,
    };
    return size && width && height && width <= pixels_per_line && pixels_per_line <= UINT16_MAX &&
           height <= UINT16_MAX;
}
