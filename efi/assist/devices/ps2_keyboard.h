/* A PS/2 keyboard with scan code sets 1 and 2. Times are in nanoseconds. */
#pragma once

#include "resident/input/scanner.h"

struct ps2_keyboard {
    struct scanner scanner;
    struct byte_queue answers; /* they go before any scan code */
    bool is_enabled, uses_set_1;
    uint8_t lamps;
    uint8_t command;    /* that waits for its argument, or 0 */
    uint8_t break_code; /* set 2's, whose prefix has gone out; or 0 */
    uint8_t last_sent;
};

void ps2_keyboard_init(struct ps2_keyboard *keyboard);

/* Only while its scanner has room. */
void ps2_keyboard_take(struct ps2_keyboard *keyboard, struct key_event event, uint64_t now);

/* The line from the controller, and the line to it, which gives NO_BYTE when it is silent. */
void ps2_keyboard_receive(struct ps2_keyboard *keyboard, uint8_t byte);
int ps2_keyboard_send(struct ps2_keyboard *keyboard);

bool ps2_keyboard_has_keys(const struct ps2_keyboard *keyboard);
