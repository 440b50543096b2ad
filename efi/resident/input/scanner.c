/* The reference is IBM's for the 101-key keyboard. Grey keys come without its made-up shifts. */
#include "resident/input/scanner.h"

#include <hw/ps2.h>

/* Pause's. */
#define LONGEST_SEQUENCE 6

/* The period is (8 + A) * 2^B * 4.17 ms, and the delay (1 + C) * 250 ms. */
#define TYPEMATIC_A(setting) ((setting)&7)
#define TYPEMATIC_B(setting) ((setting) >> 3 & 3)
#define TYPEMATIC_C(setting) ((setting) >> 5 & 3)
#define PERIOD_BASE          8
#define PERIOD_UNIT          4166667U
#define DELAY_UNIT           250000000U

static void send(struct scanner *scanner, uint8_t key, bool down)
{
    if (key & KEY_GREY)
        byte_queue_put(&scanner->output, SCANCODE_EXTENDED);
    byte_queue_put(&scanner->output, (key & ~KEY_GREY) | (down ? 0 : SCANCODE_RELEASED));
}

static bool holds_either(const struct scanner *scanner, uint8_t left, uint8_t right)
{
    return key_set_has(&scanner->sent, left) || key_set_has(&scanner->sent, right);
}

static void change(struct scanner *scanner, uint8_t key, bool down)
{
    if (key_set_has(&scanner->sent, key) != down)
        send(scanner, key, down);
    key_set_put(&scanner->sent, key, down);
}

/* It sends its break code with its make code. */
static void send_pause(struct scanner *scanner, bool down)
{
    if (holds_either(scanner, KEY_LEFT_CONTROL, KEY_RIGHT_CONTROL)) {
        send(scanner, KEY_BREAK, down);
        return;
    }
    byte_queue_put(&scanner->output, SCANCODE_PAUSE);
    send(scanner, KEY_LEFT_CONTROL, down);
    send(scanner, KEY_NUM_LOCK, down);
}

/* On the 84-key keyboard it was Shift and the keypad's star. Returns the code that repeats. */
static uint8_t press_print_screen(struct scanner *scanner)
{
    if (holds_either(scanner, KEY_LEFT_ALT, KEY_RIGHT_ALT))
        return KEY_SYSRQ;
    if (!holds_either(scanner, KEY_LEFT_SHIFT, KEY_RIGHT_SHIFT) &&
        !holds_either(scanner, KEY_LEFT_CONTROL, KEY_RIGHT_CONTROL))
        change(scanner, GREY(KEY_LEFT_SHIFT), true);
    return KEY_PRINT_SCREEN;
}

static void press(struct scanner *scanner, uint8_t key, uint64_t now)
{
    if (key == KEY_PAUSE) {
        send_pause(scanner, true);
        send_pause(scanner, false);
        scanner->repeating = KEY_NONE;
        return;
    }
    scanner->repeating = key == KEY_PRINT_SCREEN ? press_print_screen(scanner) : key;
    scanner->repeat_due = now + (1 + TYPEMATIC_C(scanner->typematic)) * DELAY_UNIT;
    change(scanner, scanner->repeating, true);
}

bool scanner_has_room(const struct scanner *scanner)
{
    return scanner->output.count + LONGEST_SEQUENCE <= BYTE_QUEUE_SIZE;
}

void scanner_take(struct scanner *scanner, struct key_event event, uint64_t now)
{
    if (event.down) {
        press(scanner, event.key, now);
        return;
    }
    change(scanner, event.key, false);
    if (event.key == KEY_PRINT_SCREEN) {
        change(scanner, KEY_SYSRQ, false);
        change(scanner, GREY(KEY_LEFT_SHIFT), false);
    }
    if (!key_set_has(&scanner->sent, scanner->repeating))
        scanner->repeating = KEY_NONE;
}

void scanner_repeat(struct scanner *scanner, uint64_t now)
{
    if (!scanner->repeating || now < scanner->repeat_due)
        return;
    if (!scanner->output.count)
        send(scanner, scanner->repeating, true);

    uint32_t period = (PERIOD_BASE + TYPEMATIC_A(scanner->typematic)) * PERIOD_UNIT
                      << TYPEMATIC_B(scanner->typematic);
    scanner->repeat_due += period;
    if (scanner->repeat_due <= now)
        scanner->repeat_due = now + period;
}
