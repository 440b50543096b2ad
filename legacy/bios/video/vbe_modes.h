/* VBE's modes: the firmware's own, and the usual ones where the adapter is Bochs's or QEMU's. */
#pragma once

#include <contract/display.h>

#include "regs.h"

#define VBE_MODE_NUMBER 0x01ff
#define VBE_FIRST_MODE  0x0100

/* Returns false if there is no such mode. */
bool vbe_find_mode(uint16_t number, struct linear_mode *mode);

/* int 10h AX=4F00h and 4F01h */
void vbe_describe_adapter(const struct regs *regs);
bool vbe_describe_mode(const struct regs *regs);

static inline unsigned vbe_pixel_size(const struct linear_mode *mode)
{
    return (mode->bits_per_pixel + 7) / 8;
}
