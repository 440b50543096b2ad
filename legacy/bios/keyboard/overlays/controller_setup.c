/* Conversations with the 8042 and its two devices. */
#include <hw/pic.h>

#include "frame/clock.h"
#include "frame/service.h"
#include "keyboard/controller.h"
#include "keyboard/keyboard.h"

/* A device has 20 ms to answer a command. */
#define ANSWER_MICROSECONDS 25000
#define COMMAND_TRIES       3
#define MOST_QUEUED_BYTES   32
#define SCANCODE_SET_2      2

int ps2_read(bool from_mouse, uint32_t microseconds)
{
    uint32_t start = clock_microseconds();

    for (bool late = false; !late;) {
        late = clock_microseconds() - start > microseconds;

        uint8_t status = inb(PS2_STATUS);
        if (!(status & PS2_OUTPUT_FULL))
            continue;

        uint8_t byte = inb(PS2_DATA);
        if (!(status & PS2_FROM_MOUSE) != from_mouse)
            return byte;
        if (from_mouse)
            keyboard_take_scancode(byte);
    }
    return PS2_NO_ANSWER;
}

bool ps2_command(bool to_mouse, uint8_t byte)
{
    int answer = PS2_RESEND;

    for (unsigned tries = COMMAND_TRIES; tries && answer == PS2_RESEND; tries--) {
        if (to_mouse)
            ps2_write(PS2_COMMAND, PS2_WRITE_MOUSE);
        ps2_write(PS2_DATA, byte);
        /* What the device had already begun to send comes first. */
        for (unsigned left = MOST_QUEUED_BYTES; left; left--)
            if ((answer = ps2_read(to_mouse, ANSWER_MICROSECONDS)) == PS2_ACK ||
                answer == PS2_RESEND || answer == PS2_NO_ANSWER)
                break;
    }
    return answer == PS2_ACK;
}

uint8_t ps2_configure(uint8_t clear, uint8_t set)
{
    /* The answer cannot be told from a key, so no key may be waiting, or come. */
    ps2_write(PS2_COMMAND, PS2_DISABLE_KEYBOARD);
    for (unsigned left = MOST_QUEUED_BYTES; left && inb(PS2_STATUS) & PS2_OUTPUT_FULL; left--)
        ps2_read(true, 0);
    ps2_write(PS2_COMMAND, PS2_READ_CONFIG);

    int config = ps2_read(false, ANSWER_MICROSECONDS);
    if (config == PS2_NO_ANSWER)
        config = PS2_CONFIG_TRANSLATE | PS2_CONFIG_KEYBOARD_IRQ;
    ps2_write(PS2_COMMAND, PS2_WRITE_CONFIG);
    ps2_write(PS2_DATA, (config & ~(clear | PS2_CONFIG_NO_KEYBOARD)) | set);
    ps2_write(PS2_COMMAND, PS2_ENABLE_KEYBOARD);
    return config;
}

void keyboard_init(void)
{
    bda.keys_start = bda.key_head = bda.key_tail = offsetof(struct bda, keys);
    bda.keys_end = offsetof(struct bda, keys) + sizeof(bda.keys);
    bda.keyboard_mode = KEYBOARD_ENHANCED;
    if (handoff.hardware.has_8042 || handoff.hardware.firmware_keys)
        bda.equipment |= EQUIPMENT_MOUSE;
    if (!handoff.hardware.has_8042)
        return;

    uint8_t before =
        ps2_configure(PS2_CONFIG_MOUSE_IRQ, PS2_CONFIG_KEYBOARD_IRQ | PS2_CONFIG_SYSTEM |
                                                PS2_CONFIG_NO_MOUSE | PS2_CONFIG_TRANSLATE);
    /* Firmware that read set 1 without translation has told the keyboard to send it. */
    if (!(before & PS2_CONFIG_TRANSLATE) && ps2_command(false, PS2_SET_SCANCODE_SET))
        ps2_command(false, SCANCODE_SET_2);
    ps2_command(false, PS2_ENABLE);

    /* What was typed at the firmware is not for the payload. */
    bda.key_head = bda.key_tail;
    pic_set_masks(pic_masks() & ~(1 << IRQ_KEYBOARD));
}
