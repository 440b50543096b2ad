/* printf into a buffer: %s %.*s %c %d %u %x %X %%, with a width, `0`, and `l`, `ll` or `z`. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Always terminates the text, cutting it if it must. Returns the length that it wrote. */
size_t format_list(char *buffer, size_t size, const char *format, va_list arguments);
PRINTF_LIKE(3) size_t format_text(char *buffer, size_t size, const char *format, ...);
