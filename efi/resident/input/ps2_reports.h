/* What a real PS/2 keyboard and mouse send, as events. */
#pragma once

#include "resident/input/events.h"

#define LONGEST_MOUSE_PACKET 4

struct ps2_reports {
    struct input_source source;
    uint8_t prefix;
    bool has_wheel;
    uint8_t packet[LONGEST_MOUSE_PACKET], received;
};

/* In scan code set 1. The keyboard's own repeats and made-up shifts are left out. */
void ps2_take_key_byte(struct ps2_reports *reports, uint8_t byte);

void ps2_take_mouse_byte(struct ps2_reports *reports, uint8_t byte);
