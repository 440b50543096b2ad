/* Scrolling in the graphics modes. */
#include "video/octets.h"

static void move_line(const struct mode *mode, uint32_t to, uint32_t from, unsigned size)
{
    uint8_t byte = 0;

    if (mode->model != MODEL_PLANAR && !(size % 2)) {
        copy_linear(to, from, size);
        return;
    }
    /* A read fills the VGA's latches from all four planes, and a write can empty them. */
    if (mode->model == MODEL_PLANAR)
        vga_write(VGA_GRAPHICS, GFX_MODE, GFX_WRITE_LATCHES);
    while (size--) {
        exchange(from++, &byte, 1, false);
        exchange(to++, &byte, 1, true);
    }
    if (mode->model == MODEL_PLANAR)
        vga_write(VGA_GRAPHICS, GFX_MODE, 0);
}

void graphics_scroll(const struct scroll *scroll)
{
    const struct mode *mode = current_mode();
    struct window window = scroll->window;
    int height = bda.character_height, step = scroll->rows < 0 ? -1 : 1;
    int left = (window.bottom - window.top + 1) * height;
    int y = window.top * height + (step < 0 ? left - 1 : 0), distance = scroll->rows * height;
    unsigned size = octet_size(mode), width = (window.right - window.left + 1) * size;
    struct octet blank;

    memset(&blank, scroll->attribute, sizeof(blank));
    for (; is_graphics(mode) && left; left--, y += step) {
        uint32_t to = octet_address(mode, scroll->page, window.left, y);

        if (left > distance * step)
            move_line(mode, to, octet_address(mode, scroll->page, window.left, y + distance),
                      width);
        else
            for (unsigned offset = 0; offset < width; offset += size)
                write_octet(mode, to + offset, &blank);
    }
}
