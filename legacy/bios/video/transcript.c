#include "video/transcript.h"

#include <hw/uart.h>

#include "frame/service.h"
#include "video/cursor.h"
#include "video/unicode.h"
#include "video/video.h"

/* The place on the screen that the terminal's cursor stands for. The row may have scrolled off. */
static int16_t row;
static uint8_t column;
/* How far the terminal's line has text, and what was last put on it. */
static uint8_t length, last_character;
static struct text_position noted;

static void send(uint8_t byte)
{
    static bool is_stuck;

    if (handoff.hardware.serial_port)
        uart_offer(handoff.hardware.serial_port, byte, &is_stuck);
}

static void send_utf8(unsigned code)
{
    if (code >= UTF8_TWO_BYTES_END) {
        send(UTF8_FIRST_OF_THREE | code >> 2 * UTF8_BITS);
        send(UTF8_NEXT | (code >> UTF8_BITS) % (1 << UTF8_BITS));
    } else if (code >= ASCII_END) {
        send(UTF8_FIRST_OF_TWO | code >> UTF8_BITS);
    }
    send(code < ASCII_END ? code : UTF8_NEXT | code % (1 << UTF8_BITS));
}

static void end_line(void)
{
    if (length) {
        send('\r');
        send('\n');
    }
    column = length = 0;
}

static void go_to(struct place place)
{
    /* Spaces are the only way to the right, and would wipe out what is there. */
    if (place.row != row || (place.column > column && column < length))
        end_line();
    row = place.row;
    if (column && !place.column) {
        send('\r');
        column = 0;
    }
    for (; column > place.column; column--)
        send('\b');
    for (; column < place.column; column++)
        send(' ');
}

void transcript_write(struct place place, uint8_t character, bool is_typed)
{
    uint16_t code = code_page_437(character);

    if (place.page != bda.active_page)
        return;
    /* Programs colour a cell with a space, or with the character, before they type it. */
    if (code == ' ' && !is_typed && (place.row != row || place.column >= length))
        return;
    if (place.row != row || place.column + 1 != column || character != last_character) {
        go_to(place);
        send_utf8(code);
    }
    last_character = is_typed ? 0 : character;
    column = place.column + 1;
    if (length < column)
        length = column;
    /* A line that wraps on the screen stays one line here. */
    if (is_typed && column == bda.columns) {
        row++;
        column = 0;
        length = 1;
    }
}

void transcript_control(uint8_t character, struct place after)
{
    if (after.page != bda.active_page)
        return;
    send(character);
    if (character == '\n')
        length = 0;
    row = after.row;
    column = after.column;
    last_character = 0;
}

void transcript_scroll(const struct scroll *scroll)
{
    if (row >= scroll->window.top && row <= scroll->window.bottom + 1)
        row -= scroll->rows;
}

void transcript_note_cursor(struct place place)
{
    noted = (struct text_position){place.column, place.row};
}

void transcript_check_cursor(void)
{
    struct place cursor = cursor_of(bda.active_page);

    if (cursor.column == noted.column && cursor.row == noted.row)
        return;
    transcript_note_cursor(cursor);
    row = cursor.row;
    length = column = cursor.column;
    last_character = 0;
}

void video_await_input(void)
{
    struct place cursor = cursor_of(bda.active_page);

    transcript_check_cursor();
    if (cursor.row == row)
        go_to(cursor);
}

void video_start_line(void)
{
    transcript_check_cursor();
    if (cursor_of(bda.active_page).column) {
        video_teletype('\r');
        video_teletype('\n');
    }
    end_line();
}
