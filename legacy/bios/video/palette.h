/* Colours. The services return false for a function that they do not know. */
#pragma once

#include "frame/regs.h"

/* vga_flags in the BDA */
#define VGA_SUM_TO_GREY  0x02
#define VGA_KEEP_PALETTE 0x08
/* cga_mode_control */
#define CGA_BLINK 0x20

/* int 10h AH=0Bh and AH=10h */
bool cga_palette_service(struct regs *regs);
bool palette_service(struct regs *regs);

void palette_sum_to_grey(unsigned first, unsigned count);

/* The attribute registers and the DAC as the current mode starts with them. */
void palette_set_defaults(void);
