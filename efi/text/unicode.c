#include "text/unicode.h"

#include <stdbool.h>

#include "text/bytes.h"

#define CONTINUATION      0x80
#define CONTINUATION_MASK 0xc0
#define CONTINUATION_BITS 6
#define CONTINUATION_DATA 0x3f
#define HIGH_SURROGATE    0xd800
#define LOW_SURROGATE     0xdc00
#define SURROGATES_END    0xe000
#define SURROGATE_BITS    10
#define SURROGATE_DATA    0x3ff
#define SUPPLEMENTARY     0x10000
#define LAST_CHARACTER    0x10ffff

/* By the number of continuation bytes. */
static const struct {
    uint8_t lead, lead_mask;
    uint32_t smallest;
} forms[UTF8_MAX_BYTES] = {
    {0x00, 0x80, 0},
    {0xc0, 0xe0, 0x80},
    {0xe0, 0xf0, 0x800},
    {0xf0, 0xf8, SUPPLEMENTARY},
};

static bool is_surrogate(uint32_t unit)
{
    return unit >= HIGH_SURROGATE && unit < SURROGATES_END;
}

uint32_t utf8_next(const char **text)
{
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    size_t extra = 0;

    while ((bytes[0] & forms[extra].lead_mask) != forms[extra].lead)
        if (++extra == UTF8_MAX_BYTES)
            return REPLACEMENT_CHARACTER;

    uint32_t character = bytes[0] & ~forms[extra].lead_mask;
    for (size_t i = 1; i <= extra; i++) {
        if ((bytes[i] & CONTINUATION_MASK) != CONTINUATION)
            return REPLACEMENT_CHARACTER;
        character = character << CONTINUATION_BITS | (bytes[i] & CONTINUATION_DATA);
    }
    if (character < forms[extra].smallest || character > LAST_CHARACTER || is_surrogate(character))
        return REPLACEMENT_CHARACTER;
    *text += extra;
    return character;
}

size_t utf8_encode(char *to, uint32_t character)
{
    size_t extra = UTF8_MAX_BYTES - 1;

    while (extra && character < forms[extra].smallest)
        extra--;
    for (size_t i = extra; i; i--, character >>= CONTINUATION_BITS)
        to[i] = CONTINUATION | (character & CONTINUATION_DATA);
    to[0] = forms[extra].lead | character;
    return extra + 1;
}

/* Appends a whole character if it and the terminator fit, and counts its size either way. */
static void append(void *to, size_t room, size_t *needed, const void *character, size_t size,
                   size_t unit)
{
    if (*needed + size + unit <= room) {
        memcpy((char *)to + *needed, character, size);
        memset((char *)to + *needed + size, 0, unit);
    }
    *needed += size;
}

size_t utf8_to_utf16(uint16_t *to, size_t room, const char *text)
{
    size_t needed = 0;

    if (room)
        *to = 0;
    while (*text) {
        uint32_t character = utf8_next(&text);
        uint16_t units[2] = {character};
        size_t count = 1;

        if (character >= SUPPLEMENTARY) {
            units[0] = HIGH_SURROGATE + ((character - SUPPLEMENTARY) >> SURROGATE_BITS);
            units[count++] = LOW_SURROGATE + (character & SURROGATE_DATA);
        }
        append(to, room * sizeof(*to), &needed, units, count * sizeof(*to), sizeof(*to));
    }
    return needed / sizeof(*to) + 1;
}

size_t utf16_to_utf8(char *to, size_t room, const uint16_t *text, size_t max_units)
{
    size_t needed = 0;

    if (room)
        *to = '\0';
    for (size_t i = 0; i < max_units && text[i]; i++) {
        uint32_t character = text[i];
        char bytes[UTF8_MAX_BYTES];

        if ((character & ~SURROGATE_DATA) == HIGH_SURROGATE && i + 1 < max_units &&
            (text[i + 1] & ~SURROGATE_DATA) == LOW_SURROGATE)
            character = SUPPLEMENTARY + ((character & SURROGATE_DATA) << SURROGATE_BITS |
                                         (text[++i] & SURROGATE_DATA));
        else if (is_surrogate(character))
            character = REPLACEMENT_CHARACTER;
        append(to, room, &needed, bytes, utf8_encode(bytes, character), 1);
    }
    return needed + 1;
}
