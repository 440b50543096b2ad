/* It takes every write at once, so its input buffer is never full. */
#include "assist/devices/i8042.h"

#include <hw/ps2.h>

#include "assist/devices/ps2_translation.h"
#include "numbers.h"

#define CONFIG 0

#define SELF_TEST_PASSED 0x55
#define LINE_TEST_PASSED 0x00
#define NO_PASSWORD      0xf1
/* The keyboard is not locked, the factory's jumper is off, and the display is colour. */
#define INPUT_PORT 0xb0
/* Both clock lines are high. */
#define TEST_INPUTS 0x03

void i8042_init(struct i8042 *chip)
{
    *chip = (struct i8042){
        .ram[CONFIG] = PS2_CONFIG_KEYBOARD_IRQ | PS2_CONFIG_SYSTEM | PS2_CONFIG_NO_MOUSE |
                       PS2_CONFIG_TRANSLATE,
        .output_port = PS2_OUTPUT_A20_ON & ~PS2_OUTPUT_IRQS,
    };
    ps2_keyboard_init(&chip->keyboard);
    ps2_mouse_init(&chip->mouse);
}

bool i8042_requests(const struct i8042 *chip, bool for_mouse)
{
    return chip->status & PS2_OUTPUT_FULL && !(chip->status & PS2_FROM_MOUSE) != for_mouse &&
           chip->ram[CONFIG] & (for_mouse ? PS2_CONFIG_MOUSE_IRQ : PS2_CONFIG_KEYBOARD_IRQ);
}

uint8_t i8042_read(struct i8042 *chip, uint16_t port, uint64_t now)
{
    if (port == PS2_STATUS)
        return chip->status | PS2_NOT_LOCKED | (chip->ram[CONFIG] & PS2_CONFIG_SYSTEM);
    if (chip->status & PS2_OUTPUT_FULL && chip->data_is_devices)
        chip->lines_free_at = now + I8042_BYTE_TIME;
    chip->status &= ~(PS2_OUTPUT_FULL | PS2_FROM_MOUSE);
    return chip->data;
}

static void answer(struct i8042 *chip, uint8_t byte)
{
    chip->has_answer = true;
    chip->answer_is_mouse = false;
    chip->answer = byte;
}

static void set_bits(uint8_t *byte, uint8_t bits, bool on)
{
    *byte = on ? *byte | bits : *byte & ~bits;
}

static void take_command(struct i8042 *chip, uint8_t command)
{
    switch (command) {
    case PS2_READ_CONFIG ... PS2_READ_CONFIG + I8042_RAM_SIZE - 1:
        answer(chip, chip->ram[command % I8042_RAM_SIZE]);
        break;
    case PS2_WRITE_CONFIG ... PS2_WRITE_CONFIG + I8042_RAM_SIZE - 1:
    case PS2_WRITE_OUTPUT_PORT ... PS2_WRITE_MOUSE:
        chip->command = command;
        break;
    case PS2_HAS_PASSWORD:
        answer(chip, NO_PASSWORD);
        break;
    case PS2_DISABLE_MOUSE:
    case PS2_ENABLE_MOUSE:
        set_bits(&chip->ram[CONFIG], PS2_CONFIG_NO_MOUSE, command == PS2_DISABLE_MOUSE);
        break;
    case PS2_DISABLE_KEYBOARD:
    case PS2_ENABLE_KEYBOARD:
        set_bits(&chip->ram[CONFIG], PS2_CONFIG_NO_KEYBOARD, command == PS2_DISABLE_KEYBOARD);
        break;
    case PS2_TEST_MOUSE_LINE:
    case PS2_TEST_KEYBOARD_LINE:
        answer(chip, LINE_TEST_PASSED);
        break;
    case PS2_SELF_TEST:
        answer(chip, SELF_TEST_PASSED);
        break;
    case PS2_READ_INPUT_PORT:
        answer(chip, INPUT_PORT);
        break;
    case PS2_READ_OUTPUT_PORT:
        answer(chip, chip->output_port | (i8042_requests(chip, false) ? PS2_OUTPUT_IRQ_1 : 0) |
                         (i8042_requests(chip, true) ? PS2_OUTPUT_IRQ_12 : 0));
        break;
    case PS2_CLOSE_A20:
    case PS2_OPEN_A20:
        set_bits(&chip->output_port, PS2_OUTPUT_A20, command == PS2_OPEN_A20);
        break;
    case PS2_READ_TEST_INPUTS:
        answer(chip, TEST_INPUTS);
        break;
    case PS2_FIRST_PULSE ... PS2_PULSE_NOTHING:
        /* Only the pulse on the reset line lasts. */
        chip->output_port &= command | ~PS2_OUTPUT_RUNS;
        break;
    default:
        break;
    }
}

/* Sending to a device opens its line again, or the answer could not come. */
static void take_data(struct i8042 *chip, uint8_t command, uint8_t byte)
{
    switch (command) {
    case 0:
        chip->ram[CONFIG] &= ~PS2_CONFIG_NO_KEYBOARD;
        ps2_keyboard_receive(&chip->keyboard, byte);
        break;
    case PS2_WRITE_MOUSE:
        chip->ram[CONFIG] &= ~PS2_CONFIG_NO_MOUSE;
        ps2_mouse_receive(&chip->mouse, byte);
        break;
    case PS2_WRITE_OUTPUT_PORT:
        chip->output_port = byte & ~PS2_OUTPUT_IRQS;
        break;
    case PS2_FAKE_KEYBOARD:
    case PS2_FAKE_MOUSE:
        answer(chip, byte);
        chip->answer_is_mouse = command == PS2_FAKE_MOUSE;
        break;
    default:
        chip->ram[command % I8042_RAM_SIZE] = byte;
    }
}

void i8042_write(struct i8042 *chip, uint16_t port, uint8_t value)
{
    uint8_t command = chip->command;

    chip->command = 0;
    set_bits(&chip->status, PS2_LAST_WAS_COMMAND, port == PS2_COMMAND);
    if (port == PS2_COMMAND)
        take_command(chip, value);
    else
        take_data(chip, command, value);
}

static uint64_t keyboard_due(const struct i8042 *chip)
{
    if (chip->ram[CONFIG] & PS2_CONFIG_NO_KEYBOARD)
        return NEVER;
    if (chip->keyboard.answers.count)
        return chip->lines_free_at;
    return ps2_keyboard_has_keys(&chip->keyboard)
               ? greater(chip->lines_free_at, chip->keys_held_until)
               : NEVER;
}

static uint64_t mouse_due(const struct i8042 *chip)
{
    uint64_t due = greater(chip->lines_free_at, ps2_mouse_due(&chip->mouse));

    if (chip->ram[CONFIG] & PS2_CONFIG_NO_MOUSE)
        return NEVER;
    /* The mouse shares the buffer, so a movement would overwrite a held key too. */
    return chip->mouse.output.count && chip->mouse.is_answering
               ? due
               : greater(due, chip->keys_held_until);
}

uint64_t i8042_due(const struct i8042 *chip)
{
    return chip->status & PS2_OUTPUT_FULL ? NEVER : lesser(keyboard_due(chip), mouse_due(chip));
}

static int from_keyboard(struct i8042 *chip)
{
    int byte = ps2_keyboard_send(&chip->keyboard);

    if (!(chip->ram[CONFIG] & PS2_CONFIG_TRANSLATE))
        return byte;
    if (byte != SCANCODE_SET_2_RELEASED)
        return set_2_to_set_1(byte);
    byte = ps2_keyboard_send(&chip->keyboard);
    return byte == NO_BYTE ? NO_BYTE : set_2_to_set_1(byte) | SCANCODE_RELEASED;
}

static void fill(struct i8042 *chip, int byte, bool is_mouse)
{
    if (byte == NO_BYTE)
        return;
    chip->data = byte;
    chip->data_is_devices = !chip->has_answer;
    chip->has_answer = false;
    chip->status |= PS2_OUTPUT_FULL | (is_mouse ? PS2_FROM_MOUSE : 0);
}

void i8042_run(struct i8042 *chip, uint64_t now)
{
    if (chip->status & PS2_OUTPUT_FULL)
        return;
    if (chip->has_answer)
        fill(chip, chip->answer, chip->answer_is_mouse);
    else if (now >= keyboard_due(chip))
        fill(chip, from_keyboard(chip), false);
    else if (now >= mouse_due(chip))
        fill(chip, ps2_mouse_send(&chip->mouse, now), true);
}
