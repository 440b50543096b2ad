#include "loader/formats/linux_options.h"

#include "loader/settings/words.h"
#include "numbers.h"
#include "text/bytes.h"

#define VIDEO_MODE_NORMAL 0xffff
#define BITS_PER_SUFFIX   10
#define OCTAL             8

/* What follows `name` if a word starts with it here, or NULL. */
static const char *value_at(const char *line, const char *here, const char *name)
{
    return here == line || is_blank(here[-1]) ? after_word(here, name) : NULL;
}

/* In C's notation, where a leading 0 means octal. */
static bool read_c_number(const char **text, uint32_t max, uint32_t *number)
{
    uint64_t value = 0;

    if (**text != '0' || after_word(*text, "0x"))
        return read_number(text, max, number);
    for (; **text >= '0' && **text < '0' + OCTAL && value <= max; ++*text)
        value = value * OCTAL + (**text - '0');
    *number = value;
    return value <= max;
}

static bool read_video_mode(const char *value, uint16_t *mode)
{
    /* Their numbers count down from the first. */
    static const char names[][sizeof("normal")] = {"normal", "ext", "ask"};
    uint32_t number;

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (after_word(value, names[i])) {
            *mode = VIDEO_MODE_NORMAL - i;
            return true;
        }
    }
    if (!read_c_number(&value, UINT16_MAX, &number))
        return false;
    *mode = number;
    return true;
}

bool linux_video_mode(const char *line, uint16_t *mode)
{
    const char *last = NULL;

    for (const char *here = line, *value; *here; here++)
        if ((value = value_at(line, here, "vga=")))
            last = value;
    return last && read_video_mode(last, mode);
}

static uint64_t read_memory_size(const char *value)
{
    static const char suffixes[][sizeof("K")] = {"K", "M", "G"};
    uint32_t number;

    if (!read_c_number(&value, UINT32_MAX, &number) || !number)
        return UINT64_MAX;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (after_word(value, suffixes[i]))
            return (uint64_t)number << BITS_PER_SUFFIX * (i + 1);
    return !*value || is_blank(*value) ? number : UINT64_MAX;
}

/* The kernel cuts its memory off at each one in turn, and mem=nopentium is no size. */
uint64_t linux_memory_end(const char *line)
{
    uint64_t end = UINT64_MAX;

    for (const char *here = line, *value; *here; here++)
        if ((value = value_at(line, here, "mem=")))
            end = lesser(end, read_memory_size(value));
    return end;
}
