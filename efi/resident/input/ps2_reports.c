#include "resident/input/ps2_reports.h"

#include <hw/ps2.h>

enum {
    HEADER,
    MOVE_X,
    MOVE_Y,
    WHEEL
};

#define NINTH_BIT 0x100

void ps2_take_key_byte(struct ps2_reports *reports, uint8_t byte)
{
    uint8_t key = byte & ~SCANCODE_RELEASED, prefix = reports->prefix;
    bool down = key == byte;

    /* Pause is E1h, Ctrl and Num Lock. */
    if (prefix == SCANCODE_PAUSE && key == KEY_LEFT_CONTROL)
        return;
    reports->prefix = byte == SCANCODE_EXTENDED || byte == SCANCODE_PAUSE ? byte : 0;
    if (reports->prefix)
        return;
    if (byte == SCANCODE_OVERRUN) { /* a release may be lost */
        source_let_go(&reports->source);
        return;
    }

    if (prefix)
        key = GREY(key);
    if (key == KEY_SYSRQ)
        key = KEY_PRINT_SCREEN;
    if (key == KEY_BREAK)
        key = KEY_PAUSE;
    if (key != GREY(KEY_LEFT_SHIFT) && key != GREY(KEY_RIGHT_SHIFT))
        source_key(&reports->source, key, down);
}

void ps2_take_mouse_byte(struct ps2_reports *reports, uint8_t byte)
{
    const uint8_t *packet = reports->packet;

    if (!reports->received && !(byte & PS2_PACKET_START))
        return;
    reports->packet[reports->received++] = byte;
    if (reports->received <= (reports->has_wheel ? WHEEL : MOVE_Y))
        return;
    reports->received = 0;
    source_move(&reports->source,
                (struct motion){
                    .x = packet[MOVE_X] - (packet[HEADER] & PS2_PACKET_X_SIGN ? NINTH_BIT : 0),
                    .y = packet[MOVE_Y] - (packet[HEADER] & PS2_PACKET_Y_SIGN ? NINTH_BIT : 0),
                    .wheel = reports->has_wheel ? (int8_t)packet[WHEEL] : 0,
                    .buttons = packet[HEADER] & MAIN_BUTTONS,
                });
}
