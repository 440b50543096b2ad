/* The cursors, one for each page, and the page on show. The BDA holds them; a VGA is told. */
#pragma once

#include "video/screen.h"

struct place cursor_of(uint8_t page);
void cursor_move(struct place place);
void cursor_set_shape(uint8_t first_line, uint8_t last_line);
void show_page(uint8_t page);
