#include "assist/devices/vga/planes.h"

/* Each group of `step` bytes in `step` arrays is a square. Mirroring it twice restores it. */
static void transpose(uint8_t *planes, size_t step)
{
    for (size_t row = 1; row < step; row++) {
        for (size_t column = 0; column < row; column++) {
            uint8_t *one = planes + row * VGA_PLANE_SIZE + column;
            uint8_t *other = planes + column * VGA_PLANE_SIZE + row;

            for (size_t at = 0; at < VGA_PLANE_SIZE; at += step) {
                uint8_t byte = one[at];

                one[at] = other[at];
                other[at] = byte;
            }
        }
    }
}

void planes_rearrange(struct vga *vga)
{
    uint32_t step = vga->crtc[CRTC_MODE] & MODE_BYTES ? sizeof(uint8_t) : sizeof(uint16_t);

    if (vga->crtc[CRTC_UNDERLINE] & UNDERLINE_DWORDS)
        step = sizeof(uint32_t);
    if (step == vga->step)
        return;
    transpose(vga->setup.planes, vga->step);
    transpose(vga->setup.planes, step);
    vga->step = step;
    vga->font_version++;
}
