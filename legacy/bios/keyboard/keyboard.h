/* The keyboard: scan codes in, from whichever source, and keys out through int 16h. */
#pragma once

#include "frame/regs.h"

#define READ_ANY_KEY 0x10

/* A key is a scan code above a character. Two characters mark the keys of the 101-key keyboard. */
#define KEY(scan_code, character) ((uint16_t)((scan_code) << 8 | (character)))
#define GREY_KEY                  0xe0
#define ENHANCED_KEY              0xf0 /* programs get a 0 */

void keyboard_init(void);

/*
 * One byte of scan code set 1. Returns true for Pause, which only IRQ1's handler carries out: a
 * keyboard that is polled could not end the wait.
 */
bool keyboard_take_scancode(uint8_t byte);

/* For a machine on which IRQ1 cannot arrive. */
void keyboard_poll_controller(void);

/* Takes what the firmware's keyboards and mice have; the second at most every few milliseconds. */
void keyboard_take_from_firmware(void);
void keyboard_poll_firmware(void);

bool keyboard_has_room(void);

/* Returns false if the buffer is full. */
bool keyboard_store(uint16_t key);

void keyboard_drop_first(void);

/* Takes one key from the serial console, which has a byte waiting. */
void keyboard_take_serial(void);
