/* Turns the firmware's keystrokes back into the keys that make them on the US layout. */
#pragma once

#include "resident/input/events.h"

/* The firmware tells no release. This is long enough for a game that looks once a frame. */
#define TEXT_KEY_MICROSECONDS 40000

/* EFI_KEY_DATA. With no scan code and no character it only tells the state. */
struct firmware_key {
    uint16_t scan_code;
    uint16_t character;
    uint32_t shift_state;
    uint8_t toggle_state;
};

struct text_keys {
    struct input_source source;
    uint32_t modifiers; /* that are held, as in the shift state */
    uint8_t toggles;    /* the firmware's locks when it last told them */
    uint8_t key;        /* that is held */
    uint32_t pressed_at;
};

/* `caps_lock` is the payload's, which may differ from the firmware's. */
void text_keys_take(struct text_keys *text, const struct firmware_key *stroke, bool caps_lock,
                    uint32_t microseconds);

/* Releases the key if its time is up. */
void text_keys_wait(struct text_keys *text, uint32_t microseconds);
