/* The console: format.c makes text, output.c sends it, and screen.c shows it in protected mode. */
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define ATTRIBUTE_PLAIN 0x07

/* A text cell's colours: the background in the high four bits. */
extern uint8_t pm_attribute;

/* Hands each character to `put`, and returns how many there were. */
struct sink {
    void (*put)(struct sink *sink, char character);
    int count;
};
int pm_format(struct sink *sink, const char *format, va_list arguments);

/* Ends the current line if there is text on it: scripts look for messages at a line's start. */
void pm_start_line(void);

/* In protected mode, from any ring. */
void pm_screen_write(const char *text, size_t size);
