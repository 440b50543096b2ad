/* Turns the firmware's keys back into what a PS/2 keyboard with the US layout would have sent. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Enough for every modifier and lock to change around one key. */
#define SCANCODE_QUEUE 32

/* EFI_KEY_DATA. With no scan code and no character it only tells the state. */
struct firmware_key {
    uint16_t scan_code;
    uint16_t character;
    uint32_t shift_state;
    uint8_t toggle_state;
};

struct scancodes {
    uint8_t bytes[SCANCODE_QUEUE];
    uint8_t count, next;
    uint32_t held;   /* the modifiers that the BIOS has been told are down */
    uint8_t toggles; /* the firmware's locks when it last told them */
};

/* Fills the queue, which must be empty. `caps_lock` is the BIOS's, which may differ. */
void scancodes_translate(struct scancodes *codes, const struct firmware_key *key, bool caps_lock);

/* 0 when the queue is empty. */
uint8_t scancodes_next(struct scancodes *codes);
