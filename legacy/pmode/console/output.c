/* printf and its kin: through DOS and the BIOS where they can be called, else to screen.c. */
#include "output.h"
#include "../runtime/runtime.h"

#include <hw/ivt.h>
#include <pmode/console.h>
#include <pmode/memory.h>
#include <pmode/real.h>
#include <stdio.h>

#define STANDARD_OUTPUT 1

#define VIDEO_WRITE_AND_MOVE  0x1301
#define BACKGROUND_SHIFT      4
#define BACKGROUND_COLOUR_MAX 7

#define CHUNK_SIZE 96

uint8_t pm_attribute = ATTRIBUTE_PLAIN;
void (*pm_protected_write)(const char *text, size_t size);
static bool line_is_open;

struct chunk {
    struct sink sink;
    size_t size;
    char text[CHUNK_SIZE];
};

/* Plain text goes through DOS, which may redirect it. DOS knows no colours. */
static void write_in_real_mode(const char *text, size_t size)
{
    struct real_registers call = {.cx = size, .ds = program_segment(), .es = program_segment()};

    if (pm_attribute == ATTRIBUTE_PLAIN) {
        call.ah = DOS_WRITE;
        call.bx = STANDARD_OUTPUT;
        call.dx = (uintptr_t)text;
        real_interrupt(DOS_INTERRUPT, &call);
        return;
    }
    call.ax = VIDEO_WRITE_AND_MOVE;
    call.bl = pm_attribute;
    call.bh = far_read8(BDA_SEGMENT, offsetof(struct bda, active_page));
    call.dx = far_read16(BDA_SEGMENT,
                         offsetof(struct bda, cursor) + call.bh * sizeof(struct text_position));
    call.bp = (uintptr_t)text;
    real_interrupt(VIDEO_VECTOR, &call);
}

static void flush(struct chunk *chunk)
{
    if (!chunk->size)
        return;
    if (pm_in_protected_mode())
        pm_protected_write(chunk->text, chunk->size);
    else
        write_in_real_mode(chunk->text, chunk->size);
    chunk->size = 0;
}

static void put_in_chunk(struct sink *sink, char character)
{
    struct chunk *chunk = (struct chunk *)sink;

    line_is_open = character != '\n';
    if (character == '\n')
        chunk->text[chunk->size++] = '\r';
    chunk->text[chunk->size++] = character;
    if (chunk->size >= CHUNK_SIZE - 1)
        flush(chunk);
}

int vprintf(const char *format, va_list arguments)
{
    struct chunk chunk = {.sink.put = put_in_chunk};
    int length = pm_format(&chunk.sink, format, arguments);

    flush(&chunk);
    return length;
}

int printf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = vprintf(format, arguments);
    va_end(arguments);
    return length;
}

int puts(const char *line)
{
    return printf("%s\n", line);
}

int putchar(int character)
{
    printf("%c", character);
    return (uint8_t)character;
}

void pm_start_line(void)
{
    if (line_is_open)
        putchar('\n');
}

void console_colour(enum console_colour text, enum console_colour background)
{
    pm_attribute = (background & BACKGROUND_COLOUR_MAX) << BACKGROUND_SHIFT | text;
}
