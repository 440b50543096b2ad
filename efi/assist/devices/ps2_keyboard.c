/*
 * Unlike IBM's, it empties its buffer only for a reset, and keeps a release that comes while it is
 * disabled. Either would leave a key stuck.
 */
#include "assist/devices/ps2_keyboard.h"

#include <hw/ps2.h>

#include "assist/devices/ps2_translation.h"

#define ID_FIRST  0xab
#define ID_SECOND 0x83

enum {
    WHICH_SET,
    SET_1,
    SET_2
};

/* They choose how keys behave in set 3, and mean nothing in the others. */
#define FIRST_SET_3_COMMAND 0xf7
#define LAST_SET_3_COMMAND  0xfd

static void answer(struct ps2_keyboard *keyboard, uint8_t byte)
{
    byte_queue_put(&keyboard->answers, byte);
}

void ps2_keyboard_init(struct ps2_keyboard *keyboard)
{
    *keyboard = (struct ps2_keyboard){
        .scanner.typematic = TYPEMATIC_DEFAULT, .is_enabled = true, .last_sent = PS2_PASSED};
}

void ps2_keyboard_take(struct ps2_keyboard *keyboard, struct key_event event, uint64_t now)
{
    if (keyboard->is_enabled || !event.down)
        scanner_take(&keyboard->scanner, event, now);
}

static void take_argument(struct ps2_keyboard *keyboard, uint8_t command, uint8_t argument)
{
    if (command == PS2_SET_SCANCODE_SET && argument > SET_2) {
        answer(keyboard, PS2_RESEND);
        return;
    }
    answer(keyboard, PS2_ACK);
    if (command == PS2_SET_LEDS)
        keyboard->lamps = argument & ALL_LAMPS;
    else if (command == PS2_SET_RATE)
        keyboard->scanner.typematic = argument;
    else if (argument == WHICH_SET)
        answer(keyboard, keyboard->uses_set_1 ? SET_1 : SET_2);
    else
        keyboard->uses_set_1 = argument == SET_1;
}

static void take_command(struct ps2_keyboard *keyboard, uint8_t command)
{
    switch (command) {
    case PS2_SET_LEDS:
    case PS2_SET_SCANCODE_SET:
    case PS2_SET_RATE:
        keyboard->command = command;
        break;
    case PS2_ECHO:
        answer(keyboard, PS2_ECHO);
        return;
    case PS2_IDENTIFY:
        answer(keyboard, PS2_ACK);
        answer(keyboard, ID_FIRST);
        answer(keyboard, ID_SECOND);
        return;
    case PS2_DISABLE:
    case PS2_SET_DEFAULTS:
        keyboard->scanner.typematic = TYPEMATIC_DEFAULT;
        __attribute__((fallthrough));
    case PS2_ENABLE:
        keyboard->is_enabled = command != PS2_DISABLE;
        keyboard->scanner.repeating = KEY_NONE;
        break;
    case FIRST_SET_3_COMMAND ... LAST_SET_3_COMMAND:
        break;
    case PS2_RESET:
        ps2_keyboard_init(keyboard);
        answer(keyboard, PS2_ACK);
        answer(keyboard, PS2_PASSED);
        return;
    default:
        answer(keyboard, PS2_RESEND);
        return;
    }
    answer(keyboard, PS2_ACK);
}

void ps2_keyboard_receive(struct ps2_keyboard *keyboard, uint8_t byte)
{
    uint8_t command = keyboard->command;

    keyboard->answers.count = 0;
    if (byte == PS2_RESEND) {
        answer(keyboard, keyboard->last_sent);
        return;
    }
    keyboard->command = 0;
    /* A command in place of an argument is a command. */
    if (command && byte < PS2_SET_LEDS)
        take_argument(keyboard, command, byte);
    else
        take_command(keyboard, byte);
}

bool ps2_keyboard_has_keys(const struct ps2_keyboard *keyboard)
{
    return keyboard->is_enabled && (keyboard->break_code || keyboard->scanner.output.count);
}

static uint8_t next_scancode(struct ps2_keyboard *keyboard)
{
    uint8_t byte = keyboard->break_code;

    keyboard->break_code = 0;
    if (byte)
        return byte;
    byte = byte_queue_take(&keyboard->scanner.output);
    if (keyboard->uses_set_1 || byte == SCANCODE_EXTENDED || byte == SCANCODE_PAUSE)
        return byte;

    uint8_t code = set_1_to_set_2(byte & ~SCANCODE_RELEASED);
    if (!(byte & SCANCODE_RELEASED))
        return code;
    keyboard->break_code = code;
    return SCANCODE_SET_2_RELEASED;
}

int ps2_keyboard_send(struct ps2_keyboard *keyboard)
{
    int byte = byte_queue_take(&keyboard->answers);

    if (byte == NO_BYTE && ps2_keyboard_has_keys(keyboard))
        byte = next_scancode(keyboard);
    if (byte != NO_BYTE && byte != PS2_RESEND)
        keyboard->last_sent = byte;
    return byte;
}
