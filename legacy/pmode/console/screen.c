/*
 * The console in protected mode, where there is no BIOS: text memory and the UART, directly. The
 * cursor stays in the BIOS data area, so that real mode carries on where this leaves off.
 */
#include "../protected/protected.h"
#include "output.h"

#include <hw/bda.h>
#include <hw/memory_map.h>
#include <hw/uart.h>
#include <hw/vga.h>
#include <pmode/pmode.h>

#define DEFAULT_LAST_ROW 24
#define COLUMNS_MAX      132
#define TAB_STOP         8
#define CELL_SIZE        2
#define BLANK            (ATTRIBUTE_PLAIN << 8 | ' ')

struct text {
    const char *characters;
    size_t size;
};

static struct bda *bda(void)
{
    return pointer_to(BDA_ADDRESS);
}

static struct text_position *cursor(void)
{
    return &bda()->cursor[bda()->active_page % BDA_VIDEO_PAGES];
}

static bool in_text_mode(void)
{
    uint8_t mode = bda()->video_mode;
    return bda()->columns && (mode <= MODE_TEXT || mode == MODE_MONO_TEXT);
}

static uint32_t cell_offset(unsigned row, unsigned column)
{
    return (bda()->page_start + (row * bda()->columns + column) * CELL_SIZE) % TEXT_WINDOW_SIZE;
}

static void draw(unsigned column, uint8_t character)
{
    far_write16(SELECTOR_SCREEN, cell_offset(cursor()->row, column), pm_attribute << 8 | character);
}

static void line_feed(void)
{
    unsigned last_row = bda()->last_row ? bda()->last_row : DEFAULT_LAST_ROW;

    if (cursor()->row < last_row) {
        cursor()->row++;
        return;
    }
    volatile uint16_t *cell = pointer_to(machine_info()->text_address + cell_offset(0, 0));
    unsigned columns = bda()->columns;
    for (unsigned count = last_row * columns; count--; cell++)
        *cell = cell[columns];
    while (columns--)
        *cell++ = BLANK;
}

static void teletype(char character)
{
    struct text_position *at = cursor();

    if (character == '\r') {
        at->column = 0;
    } else if (character == '\n') {
        line_feed();
    } else if (character == '\b') {
        at->column -= at->column > 0;
    } else if (character == '\t') {
        at->column += TAB_STOP - at->column % TAB_STOP;
    } else if (character != '\a') {
        draw(at->column++, character);
    }
    if (at->column >= bda()->columns) {
        at->column = 0;
        line_feed();
    }
}

ONLY_16_BIT static void call_bios_refresh(NO_ARGUMENT)
{
    uint32_t entry = pm_downshift_entry(), function = DOWNSHIFT_REFRESH, key = DOWNSHIFT_SIGNATURE;

    __asm__ volatile("pushfw; lcallw *%2" : "+a"(function), "+b"(key) : "m"(entry) : "memory");
}

ONLY_32_BIT static void show(NO_ARGUMENT)
{
    if (machine_info()->has_vga && in_text_mode()) {
        unsigned cell = cell_offset(cursor()->row, cursor()->column) / CELL_SIZE;
        outw(bda()->crtc_port, (cell & 0xff00) | CRTC_CURSOR_ADDRESS);
        outw(bda()->crtc_port, cell << 8 | (CRTC_CURSOR_ADDRESS + 1));
    }
    if (machine_info()->needs_refresh)
        pm_call_in_real_mode(call_bios_refresh, NULL);
}

ONLY_32_BIT static void write_text(const void *argument)
{
    static bool uart_is_stuck;
    const struct text *text = argument;
    uint16_t port = machine_info()->serial_port;

    for (size_t i = 0; i < text->size; i++) {
        if (port)
            uart_offer(port, text->characters[i], &uart_is_stuck);
        if (in_text_mode())
            teletype(text->characters[i]);
    }
    show(NULL);
}

ONLY_32_BIT static void write_status(const void *argument)
{
    const char *text = argument;

    for (unsigned column = cursor()->column; in_text_mode() && column < bda()->columns; column++)
        draw(column, *text ? *text++ : ' ');
    show(NULL);
}

void pm_screen_write(const char *text, size_t size)
{
    pm_call_in_ring0(write_text, &(struct text){text, size});
}

void console_status(const char *format, ...)
{
    char text[COLUMNS_MAX + 1];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (pm_in_protected_mode())
        pm_call_in_ring0(write_status, text);
}

void console_refresh(void)
{
    if (pm_in_protected_mode())
        pm_call_in_ring0(show, NULL);
}
