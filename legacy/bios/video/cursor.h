/* The cursors, one for each page, and the page on show. The BDA holds them; a VGA is told. */
#pragma once

#include "video/screen.h"

/* The usual shape, given for the CGA's 8 lines. */
#define UNDERLINE_FIRST_LINE 6
#define UNDERLINE_LAST_LINE  7

struct place cursor_of(uint8_t page);
void cursor_move(struct place place);
void cursor_set_shape(uint8_t first_line, uint8_t last_line);
void show_page(uint8_t page);
