/* The VBE modes, which have a memory of their own. */
#pragma once

#include "assist/devices/vga/vga.h"

static inline bool dispi_is_on(const struct vga *vga)
{
    return vga->dispi[DISPI_ENABLE] & DISPI_ENABLED;
}

static inline unsigned dispi_dac_bits(const struct vga *vga)
{
    return vga->dispi[DISPI_ENABLE] & DISPI_8_BIT_DAC ? BYTE_BITS : DAC_BITS;
}

void dispi_reset(struct vga *vga);

/* All but the colours. */
void dispi_describe(const struct vga *vga, struct frame *frame);
