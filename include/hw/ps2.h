/* The 8042 keyboard controller. */
#pragma once

#define PS2_DATA    0x60
#define PS2_STATUS  0x64
#define PS2_COMMAND 0x64

#define PS2_OUTPUT_FULL 0x01
#define PS2_INPUT_FULL  0x02
#define PS2_FROM_MOUSE  0x20

#define PS2_READ_CONFIG       0x20
#define PS2_WRITE_CONFIG      0x60
#define PS2_DISABLE_KEYBOARD  0xad
#define PS2_ENABLE_KEYBOARD   0xae
#define PS2_WRITE_OUTPUT_PORT 0xd1
#define PS2_FAKE_KEYBOARD     0xd2
#define PS2_WRITE_MOUSE       0xd4
#define PS2_PULSE_NOTHING     0xff

#define PS2_CONFIG_KEYBOARD_IRQ 0x01
#define PS2_CONFIG_MOUSE_IRQ    0x02
#define PS2_CONFIG_SYSTEM       0x04
#define PS2_CONFIG_NO_KEYBOARD  0x10
#define PS2_CONFIG_NO_MOUSE     0x20
#define PS2_CONFIG_TRANSLATE    0x40

/* To the keyboard or the mouse, and their answers. */
#define PS2_SET_LEDS         0xed
#define PS2_SET_SCANCODE_SET 0xf0
#define PS2_SET_RATE         0xf3
#define PS2_ENABLE           0xf4
#define PS2_DISABLE          0xf5
#define PS2_RESET            0xff
#define PS2_ACK              0xfa
#define PS2_RESEND           0xfe

#define PS2_OUTPUT_A20_OFF 0xdd
#define PS2_OUTPUT_A20_ON  0xdf

/* Scan code set 1, which the controller translates to. */
#define SCANCODE_RELEASED 0x80
#define SCANCODE_EXTENDED 0xe0
#define SCANCODE_PAUSE    0xe1
