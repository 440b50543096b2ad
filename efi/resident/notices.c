#include "resident/notices.h"

#include "text/bytes.h"
#include "text/unicode.h"

/* The BIOS reads in pieces, until one ends in a zero. */
#define BIOS_MARGIN 0x80
#define ASCII_END   0x80

struct lines {
    char *text;
    size_t room;
    size_t length;
};

static struct lines announced, logged;
static char *for_bios;

void notices_start(char *memory)
{
    announced = (struct lines){memory, ANNOUNCED_ROOM, 0};
    logged = (struct lines){memory + ANNOUNCED_ROOM, LOG_ROOM - BIOS_MARGIN, 0};
    for_bios = logged.text + LOG_ROOM;
    *memory = *logged.text = '\0';
}

static void append(struct lines *lines, const char *format, va_list arguments)
{
    char *end = lines->text + lines->room, *next = lines->text + lines->length;

    next += format_text(next, end - next, "downshift: ");
    next += format_list(next, end - next, format, arguments);
    next += format_text(next, end - next, "\n");
    lines->length = next - lines->text;
}

void announce(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    append(&announced, format, arguments);
    append(&logged, format, arguments);
    va_end(arguments);
}

void detail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    append(&logged, format, arguments);
    va_end(arguments);
}

const char *notices_log(void)
{
    return logged.text;
}

uint32_t notices_for_bios(bool verbose)
{
    return notices_instead(verbose ? logged.text : announced.text);
}

uint32_t notices_instead(const char *text)
{
    char *next = for_bios;

    while (*text) {
        uint32_t character = utf8_next(&text);
        *next++ = character < ASCII_END ? character : '?';
    }
    memset(next, 0, BIOS_MARGIN);
    return (uintptr_t)for_bios;
}
