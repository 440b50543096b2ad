/* The screen as rows of characters, in any standard mode. */
#pragma once

#include <hw/bda.h>
#include <stdbool.h>

#include "frame/regs.h"

/* A cell is a character, and above it an attribute, or in a graphics mode a colour. */
#define CELL(character, attribute) ((uint16_t)((attribute) << 8 | (character)))

struct place {
    uint8_t column, row, page;
    bool keep_attribute; /* of a text cell that is written there */
};

/* Both corners are inside. */
struct window {
    uint8_t left, top, right, bottom;
};

/* Moves a window's rows up, or down if `rows` is negative. The rows that come free are blank. */
struct scroll {
    struct window window;
    int8_t rows;
    uint8_t attribute;
    uint8_t page;
};

/* The linear address of the mode's text, or of its CGA pixels. */
uint32_t text_memory(void);

uint16_t screen_read(struct place place);
void screen_write(struct place place, uint16_t cell);
void screen_scroll(const struct scroll *scroll);

/* Fills any memory with a word. The size is in bytes, and even. */
void fill_linear(uint32_t address, uint16_t word, uint32_t size);

/* screen_read(), screen_write() and screen_scroll() in a graphics mode. */
uint16_t graphics_read(struct place place);
void graphics_write(struct place place, uint16_t cell);
void graphics_scroll(const struct scroll *scroll);

/* int 10h AH=0Ch and 0Dh */
void graphics_pixel_service(struct regs *regs);
