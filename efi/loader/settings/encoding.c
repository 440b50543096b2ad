#include "loader/settings/encoding.h"

#include <hw/memory_map.h>

#include "text/unicode.h"

#define BYTE_ORDER_MARK 0xfeff
#define DOS_END_OF_FILE 0x1a

struct encoding {
    size_t unit_size;
    bool big_endian;
};

bool settings_size_check(const char *name, uint64_t size, struct problem *problem)
{
    if (size > MAX_SETTINGS_SIZE)
        return refuse(problem, "%s: larger than %d KiB, the limit for settings", name,
                      MAX_SETTINGS_SIZE / KIB);
    return true;
}

static uint32_t unit_at(const uint8_t *bytes, struct encoding encoding)
{
    uint32_t unit = 0;

    for (size_t i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

/* Settings start with a byte order mark or an ASCII character, whose zero bytes give it away. */
static struct encoding detect(const uint8_t *bytes, size_t size)
{
    static const struct encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};

    for (const struct encoding *guess = wide; guess < wide + sizeof(wide) / sizeof(*wide);
         guess++) {
        uint32_t first = size >= guess->unit_size ? unit_at(bytes, *guess) : 0;

        if (first == BYTE_ORDER_MARK || (first && first <= INT8_MAX))
            return *guess;
    }
    return (struct encoding){1, false};
}

/* Writes the next character as UTF-8, and returns how many bytes that took. */
static size_t convert(char *to, const uint8_t **next, const uint8_t *end, struct encoding encoding)
{
    if (encoding.unit_size == 1) {
        *to = *(*next)++;
        return 1;
    }

    uint32_t unit = unit_at(*next, encoding);
    *next += encoding.unit_size;
    if (encoding.unit_size == 2 && end - *next >= 2) {
        uint16_t pair[] = {unit, unit_at(*next, encoding)};
        char both[2 * UTF8_MAX_BYTES];
        const char *first = both;

        utf16_to_utf8(both, sizeof(both), pair, 2);
        unit = utf8_next(&first);
        if (unit > UINT16_MAX)
            *next += encoding.unit_size;
    }
    return utf8_encode(to, unit);
}

bool settings_decode(const char *name, const uint8_t *bytes, size_t size, char *text,
                     struct problem *problem)
{
    struct encoding encoding = detect(bytes, size);
    const uint8_t *end = bytes + size;
    unsigned line = 1;
    bool after_return = false;

    if (size % encoding.unit_size)
        return refuse(problem, "%s: ends in the middle of a character; save it as UTF-8", name);
    /* DOS editors end a file with Ctrl-Z, and some tools pad it with zeros. */
    for (; end > bytes; end -= encoding.unit_size) {
        uint32_t last = unit_at(end - encoding.unit_size, encoding);

        if (last && last != DOS_END_OF_FILE)
            break;
    }
    if (size > encoding.unit_size && end == bytes)
        return refuse(problem, "%s: holds only zeros, so it is damaged; write it again", name);
    while (bytes < end) {
        size_t length = convert(text, &bytes, end, encoding);
        bool repeats_line_end = after_return && *text == '\n';

        if (!*text)
            return refuse(problem, "%s:%u: a zero byte, so this is not a text file", name, line);
        after_return = *text == '\r';
        if (after_return)
            *text = '\n';
        if (!repeats_line_end) {
            line += *text == '\n';
            text += length;
        }
    }
    *text = '\0';
    return true;
}
