/* What a terminal sends, as keys: UTF-8, and the escape sequences of the VT220, xterm and Linux. */
#include <hw/uart.h>

#include "frame/clock.h"
#include "frame/service.h"
#include "keyboard/keyboard.h"
#include "keyboard/keymap.h"
#include "video/unicode.h"

#define ESCAPE  0x1b
#define DELETE  0x7f
#define NO_BYTE (-1)

/* The bytes of one key follow each other at once, even at 300 baud. A person is slower. */
#define GAP_MICROSECONDS 40000
#define LONGEST_SEQUENCE 16

/* xterm's second parameter, less 1. */
#define XTERM_SHIFT   0x01
#define XTERM_ALT     0x02
#define XTERM_CONTROL 0x04

static int next_byte(void)
{
    uint16_t port = handoff.hardware.serial_port;
    uint32_t start = clock_microseconds();

    for (bool late = false; !late;) {
        late = clock_microseconds() - start > GAP_MICROSECONDS;
        if (uart_shows(port, UART_DATA_READY))
            return inb(port + UART_DATA);
    }
    return NO_BYTE;
}

static void store_ascii(uint8_t character)
{
    static const uint8_t shift_states[] = {0, SHIFT_LEFT, SHIFT_CONTROL};

    for (unsigned state = character ? 0 : sizeof(shift_states) - 1; state < sizeof(shift_states);
         state++) {
        for (unsigned code = SCAN_ESCAPE; code <= SCAN_SPACE; code++) {
            uint16_t key = keymap(code, shift_states[state], false);

            if (key && code != SCAN_STAR && (uint8_t)key == character) {
                keyboard_store(key);
                return;
            }
        }
    }
}

/* As if typed with Alt and the keypad. */
static void store_utf8(unsigned first)
{
    unsigned more = first >= UTF8_FIRST_OF_THREE ? 2 : 1, code = first % (1 << (UTF8_BITS - more));

    while (first >= UTF8_FIRST_OF_TWO && more--)
        code = code << UTF8_BITS | next_byte() % (1U << UTF8_BITS);
    for (unsigned character = ASCII_END; character <= UINT8_MAX; character++)
        if (code_page_437(character) == code)
            keyboard_store(character);
}

static uint8_t key_of_letter(int letter)
{
    static const uint8_t arrows[] = {SCAN_UP, SCAN_DOWN, SCAN_RIGHT, SCAN_LEFT,
                                     0,       SCAN_END,  0,          SCAN_HOME};

    if (letter >= 'P' && letter <= 'S')
        return SCAN_F1 + letter - 'P';
    return letter >= 'A' && letter <= 'H' ? arrows[letter - 'A'] : 0;
}

static uint8_t key_of_number(unsigned number)
{
    static const uint8_t keys[] = {
        [1] = SCAN_HOME, SCAN_INSERT, SCAN_DELETE, SCAN_END,           SCAN_PAGE_UP,
        SCAN_PAGE_DOWN,  SCAN_HOME,   SCAN_END,    [11] = SCAN_F1,     SCAN_F1 + 1,
        SCAN_F1 + 2,     SCAN_F1 + 3, SCAN_F1 + 4, [17] = SCAN_F1 + 5, SCAN_F1 + 6,
        SCAN_F1 + 7,     SCAN_F1 + 8, SCAN_F10,    [23] = SCAN_F11,    SCAN_F12,
    };

    return number < sizeof(keys) ? keys[number] : 0;
}

static void store_sequence(void)
{
    unsigned numbers[2] = {0}, count = 0;
    int byte = NO_BYTE;

    for (unsigned left = LONGEST_SEQUENCE; left && (byte = next_byte()) >= '0' && byte <= '?';
         left--) {
        if (byte == ';')
            count = 1;
        else
            numbers[count] = numbers[count] * 10 + byte - '0';
    }

    unsigned held = numbers[1] ? numbers[1] - 1 : 0;
    uint8_t code = byte == '~' ? key_of_number(numbers[0]) : key_of_letter(byte);
    if (byte == '[') /* the Linux console's F1 to F5 */
        code = SCAN_F1 + next_byte() - 'A';
    if (byte == 'Z') {
        code = SCAN_TAB;
        held = XTERM_SHIFT;
    }

    uint16_t key =
        keymap(code,
               (held & XTERM_SHIFT ? SHIFT_LEFT : 0) | (held & XTERM_ALT ? SHIFT_ALT : 0) |
                   (held & XTERM_CONTROL ? SHIFT_CONTROL : 0),
               code >= SCAN_HOME && code <= SCAN_DELETE);
    if (key)
        keyboard_store(key);
}

void keyboard_take_serial(void)
{
    static bool after_return;
    int byte = next_byte();

    while (byte == ESCAPE && keyboard_has_room()) {
        byte = next_byte();
        if (byte == '[' || byte == 'O') {
            store_sequence();
            byte = NO_BYTE;
        } else {
            store_ascii(ESCAPE);
        }
    }

    /* Any of the three line ends is one Enter. */
    if (byte == '\n' && !after_return)
        store_ascii('\r');
    else if (byte >= ASCII_END)
        store_utf8(byte);
    else if (byte != NO_BYTE && byte != '\n')
        store_ascii(byte == DELETE ? '\b' : byte);
    after_return = byte == '\r';
}
