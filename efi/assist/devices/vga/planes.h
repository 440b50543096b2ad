/*
 * The four planes are kept as the CRT controller reads them, which in every usual mode is also as
 * the processor sees them. So both get plain arrays:
 *
 *     step 1, byte addresses          four arrays, a plane in each
 *     step 2, word addresses          planes 0 and 1 take turns in the first array, as text does
 *     step 4, doubleword addresses    all four take turns there, as the pixels of mode 13h do
 *
 * The bytes that this pushes out, which that mode never shows, take the others' former places.
 */
#pragma once

#include "assist/devices/vga/vga.h"

static inline uint8_t *plane_byte(const struct vga *vga, uint32_t plane, uint16_t offset)
{
    uint32_t between = plane < vga->step ? offset & (vga->step - 1) : 0;

    return vga->setup.planes + between * VGA_PLANE_SIZE + offset - between +
           plane_place(vga->step, plane, VGA_PLANE_SIZE);
}

/* After a write to the CRT controller. */
void planes_rearrange(struct vga *vga);
