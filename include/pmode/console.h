/* What <stdio.h> does not say about the screen. */
#pragma once

#include <stdint.h>

enum console_colour {
    COLOUR_BLACK,
    COLOUR_BLUE,
    COLOUR_GREEN,
    COLOUR_CYAN,
    COLOUR_RED,
    COLOUR_MAGENTA,
    COLOUR_BROWN,
    COLOUR_GREY,
    COLOUR_DARK_GREY,
    COLOUR_LIGHT_BLUE,
    COLOUR_LIGHT_GREEN,
    COLOUR_LIGHT_CYAN,
    COLOUR_LIGHT_RED,
    COLOUR_LIGHT_MAGENTA,
    COLOUR_YELLOW,
    COLOUR_WHITE,
};

/* For the text that follows. It starts as grey on black; a background is one of the first eight. */
void console_colour(enum console_colour text, enum console_colour background);

/*
 * Protected mode: shows text from the cursor to the end of its row, on the screen alone. The cursor
 * stays, so the next output replaces it. For counters that would flood a serial log.
 */
__attribute__((format(printf, 1, 2))) void console_status(const char *format, ...);

/* Protected mode: makes your own writes to SELECTOR_SCREEN visible on every kind of display. */
void console_refresh(void);
