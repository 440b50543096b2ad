#include "text/format.h"

#include <stdbool.h>
#include <stdint.h>

#define MAX_DIGITS 20

struct output {
    char *buffer;
    size_t size;
    size_t length;
};

struct conversion {
    char padding;
    size_t width;
    size_t precision;
    size_t argument_size;
};

static void put(struct output *out, char character)
{
    if (out->length + 1 < out->size)
        out->buffer[out->length++] = character;
}

static void put_text(struct output *out, const char *text, const struct conversion *how)
{
    size_t length = 0;

    while (length < how->precision && text[length])
        length++;
    for (size_t used = length; used < how->width; used++)
        put(out, how->padding);
    for (size_t i = 0; i < length; i++)
        put(out, text[i]);
}

static void put_number(struct output *out, uint64_t value, char letter, struct conversion *how)
{
    const char *digits = letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    unsigned base = letter == 'x' || letter == 'X' ? 16 : 10;
    bool negative = letter == 'd' && (int64_t)value < 0;
    char text[MAX_DIGITS + 2] = {0};
    char *first = &text[MAX_DIGITS + 1];

    if (negative)
        value = -value;
    do {
        *--first = digits[value % base];
        value /= base;
    } while (value);
    if (negative && how->padding == '0') {
        put(out, '-');
        how->width -= how->width > 0;
    } else if (negative) {
        *--first = '-';
    }
    put_text(out, first, how);
}

static const char *parse(const char *format, struct conversion *how, va_list *arguments)
{
    *how = (struct conversion){*format == '0' ? '0' : ' ', 0, SIZE_MAX, sizeof(int)};
    for (; *format >= '0' && *format <= '9'; format++)
        how->width = how->width * 10 + (*format - '0');
    if (format[0] == '.' && format[1] == '*') {
        how->precision = va_arg(*arguments, int);
        format += 2;
    }
    if (format[0] == 'l' && format[1] == 'l') {
        how->argument_size = sizeof(long long);
        format += 2;
    } else if (*format == 'l' || *format == 'z') {
        how->argument_size = sizeof(long);
        format++;
    }
    return format;
}

static uint64_t next_number(va_list *arguments, size_t size, bool is_signed)
{
    if (size == sizeof(uint64_t))
        return va_arg(*arguments, uint64_t);
    uint32_t value = va_arg(*arguments, uint32_t);
    return is_signed ? (uint64_t)(int32_t)value : value;
}

size_t format_list(char *buffer, size_t size, const char *format, va_list arguments)
{
    struct output out = {buffer, size, 0};
    va_list rest;

    va_copy(rest, arguments);
    while (*format) {
        if (*format != '%') {
            put(&out, *format++);
            continue;
        }
        struct conversion how;
        format = parse(format + 1, &how, &rest);
        char letter = *format++;
        if (letter == 's')
            put_text(&out, va_arg(rest, const char *), &how);
        else if (letter == 'c')
            put(&out, va_arg(rest, int));
        else if (letter == '%')
            put(&out, '%');
        else
            put_number(&out, next_number(&rest, how.argument_size, letter == 'd'), letter, &how);
    }
    va_end(rest);
    if (size)
        buffer[out.length] = '\0';
    return out.length;
}

size_t format_text(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    size_t length = format_list(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}
