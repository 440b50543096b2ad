/* The standard video modes. */
#pragma once

#include "frame/regs.h"

#define GLYPH_WIDTH     8
#define TEXT_PAGE_STEP  0x800
#define PLAIN_ATTRIBUTE 0x07

enum memory_model {
    MODEL_NONE,
    MODEL_TEXT,   /* a character and its attribute for each cell */
    MODEL_CGA,    /* even lines in one bank, odd lines in another */
    MODEL_PLANAR, /* a bit for each pixel, in each of four planes */
    MODEL_PACKED, /* a byte for each pixel */
};

struct mode {
    uint8_t model;
    uint8_t depth; /* bits for each pixel */
    uint8_t columns;
    uint8_t glyph_height;
    uint16_t lines;
};

/* MODEL_NONE if the number is no standard mode's. */
const struct mode *mode_of(uint8_t number);

/* Programs write to the BDA, so what it says goes. */
const struct mode *current_mode(void);

/* int 10h AH=00h */
void mode_service(struct regs *regs);

/* What a VBE mode needs of a standard one, on a VGA. */
void set_mode_under_vbe(void);
