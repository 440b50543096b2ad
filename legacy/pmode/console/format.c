/* printf's conversions. */
#include "output.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define NO_PRECISION (-1)
#define DIGITS_MAX   22 /* 64 bits in octal */

/* In the order of FLAG_CHARACTERS. */
enum {
    LEFT = 1,
    ZEROS = 2,
    PLUS = 4,
    SPACE = 8,
    ALTERNATE = 16
};
static const char FLAG_CHARACTERS[] = "-0+ #";

struct conversion {
    unsigned flags;
    int width, precision;
    int size; /* up one for each `l`, down one for each `h` */
};

static void put(struct sink *sink, char character, int times)
{
    for (; times > 0; times--, sink->count++)
        sink->put(sink, character);
}

static void put_field(struct sink *sink, const struct conversion *how, const char *prefix,
                      int zeros, const char *text, int length)
{
    int padding = how->width - (int)strlen(prefix) - zeros - length;

    if (!(how->flags & (LEFT | ZEROS)))
        put(sink, ' ', padding);
    while (*prefix)
        put(sink, *prefix++, 1);
    put(sink, '0', zeros + ((how->flags & (LEFT | ZEROS)) == ZEROS && padding > 0 ? padding : 0));
    while (length--)
        put(sink, *text++, 1);
    if (how->flags & LEFT)
        put(sink, ' ', padding);
}

static uint64_t next_integer(va_list *arguments, int size, bool is_signed)
{
    if (size > 1)
        return va_arg(*arguments, uint64_t);

    unsigned unused_bits = size == -1 ? 16 : size < 0 ? 24 : 0;
    uint32_t value = va_arg(*arguments, uint32_t) << unused_bits;
    return is_signed ? (int64_t)((int32_t)value >> unused_bits) : value >> unused_bits;
}

/* Long division, which spares every program the general 64-bit one. */
static unsigned take_digit(uint64_t *value, uint32_t base)
{
    uint32_t high = *value >> 32, low = *value, digit = high % base;

    __asm__("divl %2" : "+a"(low), "+d"(digit) : "r"(base) : "cc");
    *value = (uint64_t)(high / base) << 32 | low;
    return digit;
}

static void put_integer(struct sink *sink, struct conversion *how, char kind, va_list *arguments)
{
    bool is_signed = kind == 'd' || kind == 'i';
    unsigned base = is_signed || kind == 'u' ? 10 : kind == 'o' ? 8 : 16;
    uint64_t value = next_integer(arguments, how->size, is_signed);
    const char *prefix = "";

    if (is_signed && (int64_t)value < 0) {
        prefix = "-";
        value = -value;
    } else if (is_signed) {
        prefix = how->flags & PLUS ? "+" : how->flags & SPACE ? " " : "";
    } else if (kind == 'p' || (how->flags & ALTERNATE && value && base == 16)) {
        prefix = kind == 'X' ? "0X" : "0x";
    }

    char digits[DIGITS_MAX];
    int length = 0;
    while (value) {
        unsigned digit = take_digit(&value, base);
        digits[DIGITS_MAX - ++length] = digit + (digit < 10 ? '0' : (kind == 'X' ? 'A' : 'a') - 10);
    }
    int wanted = 1;
    if (how->precision >= 0) {
        wanted = how->precision;
        how->flags &= ~ZEROS;
    }
    if (base == 8 && how->flags & ALTERNATE && wanted <= length)
        wanted = length + 1;
    put_field(sink, how, prefix, wanted > length ? wanted - length : 0,
              digits + DIGITS_MAX - length, length);
}

static int next_count(const char **format, va_list *arguments)
{
    int count = 0;

    if (**format == '*') {
        ++*format;
        return va_arg(*arguments, int);
    }
    while (**format >= '0' && **format <= '9')
        count = count * 10 + *(*format)++ - '0';
    return count;
}

/* Reads what stands between the % and the conversion's letter, and returns where that is. */
static const char *parse(const char *format, struct conversion *how, va_list *arguments)
{
    for (const char *flag; *format && (flag = strchr(FLAG_CHARACTERS, *format)); format++)
        how->flags |= 1 << (flag - FLAG_CHARACTERS);
    how->width = next_count(&format, arguments);
    if (how->width < 0) {
        how->width = -how->width;
        how->flags |= LEFT;
    }
    if (*format == '.') {
        format++;
        how->precision = next_count(&format, arguments);
    }
    for (; *format && strchr("hljzt", *format); format++)
        how->size += *format == 'h' ? -1 : *format == 'j' ? 2 : 1;
    return format;
}

int pm_format(struct sink *sink, const char *format, va_list arguments)
{
    for (; *format; format++) {
        if (*format != '%') {
            put(sink, *format, 1);
            continue;
        }
        struct conversion how = {.precision = NO_PRECISION};
        format = parse(format + 1, &how, &arguments);
        if (!*format)
            break;
        if (strchr("diuoxXp", *format)) {
            put_integer(sink, &how, *format, &arguments);
        } else if (*format == 's') {
            const char *text = va_arg(arguments, const char *);
            int length = 0;
            text = text ? text : "(null)";
            while (length != how.precision && text[length])
                length++;
            put_field(sink, &how, "", 0, text, length);
        } else if (*format == 'c') {
            char character = va_arg(arguments, int);
            put_field(sink, &how, "", 0, &character, 1);
        } else {
            /* %%, or something unknown, which is shown as it is. Later ones keep their values. */
            if (strchr("aAeEfFgG", *format))
                (void)va_arg(arguments, double);
            put(sink, '%', *format != '%');
            put(sink, *format, 1);
        }
    }
    return sink->count;
}

struct text_sink {
    struct sink sink;
    char *text;
    size_t size;
};

static void put_in_text(struct sink *sink, char character)
{
    struct text_sink *to = (struct text_sink *)sink;

    if ((size_t)sink->count < to->size)
        to->text[sink->count] = character;
}

int vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    struct text_sink to = {{.put = put_in_text}, text, size};
    size_t length = pm_format(&to.sink, format, arguments);

    if (size)
        text[length < size ? length : size - 1] = '\0';
    return length;
}

int snprintf(char *text, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}
