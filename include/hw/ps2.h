/* The 8042 keyboard controller, and the keyboard and the mouse behind it. */
#pragma once

#define PS2_DATA    0x60
#define PS2_STATUS  0x64
#define PS2_COMMAND 0x64

#define PS2_OUTPUT_FULL      0x01
#define PS2_INPUT_FULL       0x02
#define PS2_LAST_WAS_COMMAND 0x08
#define PS2_NOT_LOCKED       0x10
#define PS2_FROM_MOUSE       0x20

/* The controller's commands. The first two also reach the 31 bytes of RAM that follow. */
#define PS2_READ_CONFIG        0x20
#define PS2_WRITE_CONFIG       0x60
#define PS2_HAS_PASSWORD       0xa4
#define PS2_DISABLE_MOUSE      0xa7
#define PS2_ENABLE_MOUSE       0xa8
#define PS2_TEST_MOUSE_LINE    0xa9
#define PS2_SELF_TEST          0xaa
#define PS2_TEST_KEYBOARD_LINE 0xab
#define PS2_DISABLE_KEYBOARD   0xad
#define PS2_ENABLE_KEYBOARD    0xae
#define PS2_READ_INPUT_PORT    0xc0
#define PS2_READ_OUTPUT_PORT   0xd0
#define PS2_WRITE_OUTPUT_PORT  0xd1
#define PS2_FAKE_KEYBOARD      0xd2
#define PS2_FAKE_MOUSE         0xd3
#define PS2_WRITE_MOUSE        0xd4
#define PS2_CLOSE_A20          0xdd
#define PS2_OPEN_A20           0xdf
#define PS2_READ_TEST_INPUTS   0xe0
#define PS2_FIRST_PULSE        0xf0 /* each clear bit of the low four pulses the output port's */
#define PS2_PULSE_NOTHING      0xff

#define PS2_CONFIG_KEYBOARD_IRQ 0x01
#define PS2_CONFIG_MOUSE_IRQ    0x02
#define PS2_CONFIG_SYSTEM       0x04
#define PS2_CONFIG_NO_KEYBOARD  0x10
#define PS2_CONFIG_NO_MOUSE     0x20
#define PS2_CONFIG_TRANSLATE    0x40

#define PS2_OUTPUT_RUNS    0x01 /* clear: the processor is reset */
#define PS2_OUTPUT_A20     0x02
#define PS2_OUTPUT_IRQ_1   0x10
#define PS2_OUTPUT_IRQ_12  0x20
#define PS2_OUTPUT_IRQS    (PS2_OUTPUT_IRQ_1 | PS2_OUTPUT_IRQ_12)
#define PS2_OUTPUT_A20_OFF 0xdd
#define PS2_OUTPUT_A20_ON  0xdf

/* To the keyboard. */
#define PS2_SET_LEDS         0xed
#define PS2_ECHO             0xee
#define PS2_SET_SCANCODE_SET 0xf0

/* To the mouse. */
#define PS2_SCALE_1        0xe6
#define PS2_SCALE_2        0xe7
#define PS2_SET_RESOLUTION 0xe8
#define PS2_READ_STATUS    0xe9
#define PS2_STREAM_MODE    0xea
#define PS2_READ_DATA      0xeb
#define PS2_END_WRAP_MODE  0xec
#define PS2_WRAP_MODE      0xee
#define PS2_REMOTE_MODE    0xf0

/* To either, and their answers. */
#define PS2_IDENTIFY     0xf2
#define PS2_SET_RATE     0xf3
#define PS2_ENABLE       0xf4
#define PS2_DISABLE      0xf5
#define PS2_SET_DEFAULTS 0xf6
#define PS2_RESET        0xff
#define PS2_PASSED       0xaa
#define PS2_ACK          0xfa
#define PS2_RESEND       0xfe

#define PS2_ID_MOUSE          0x00
#define PS2_ID_WHEEL          0x03
#define PS2_ID_FIVE_BUTTONS   0x04
#define PS2_FINEST_RESOLUTION 3

/* The first byte of a mouse's packet, above the buttons. */
#define PS2_PACKET_START  0x08 /* always set, so that a lost byte does not spoil all that follow */
#define PS2_PACKET_X_SIGN 0x10
#define PS2_PACKET_Y_SIGN 0x20

/* Scan code set 1, which the controller translates to. */
#define SCANCODE_RELEASED 0x80
#define SCANCODE_EXTENDED 0xe0
#define SCANCODE_PAUSE    0xe1
#define SCANCODE_OVERRUN  0xff

/* In set 2, this comes before the code. */
#define SCANCODE_SET_2_RELEASED 0xf0
