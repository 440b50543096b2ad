#include "formats/linux_options.h"

#include "settings/words.h"
#include "text/bytes.h"

#define VIDEO_MODE_NORMAL 0xffff
#define BITS_PER_SUFFIX   10

/* What follows the last word that starts with `name`, or NULL. */
static const char *option_value(const char *line, const char *name)
{
    const char *value = NULL;

    for (const char *next = line; *next; next++)
        if ((next == line || is_blank(next[-1])) && after_word(next, name))
            value = after_word(next, name);
    return value;
}

bool linux_video_mode(const char *line, uint16_t *mode)
{
    /* Their numbers count down from the first. */
    static const char *const names[] = {"normal", "ext", "ask"};
    const char *value = option_value(line, "vga=");
    uint32_t number;

    if (!value)
        return false;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (after_word(value, names[i])) {
            *mode = VIDEO_MODE_NORMAL - i;
            return true;
        }
    }
    if (!read_number(&value, UINT16_MAX, &number))
        return false;
    *mode = number;
    return true;
}

uint64_t linux_memory_end(const char *line)
{
    static const char *const suffixes[] = {"K", "M", "G"};
    const char *value = option_value(line, "mem=");
    uint32_t number;

    if (!value || !read_number(&value, UINT32_MAX, &number) || !number)
        return UINT64_MAX;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (after_word(value, suffixes[i]))
            return (uint64_t)number << BITS_PER_SUFFIX * (i + 1);
    return !*value || is_blank(*value) ? number : UINT64_MAX;
}
