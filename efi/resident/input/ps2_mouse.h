/* A PS/2 mouse that can become an IntelliMouse, or one with five buttons. Times in nanoseconds. */
#pragma once

#include "resident/input/byte_queue.h"
#include "resident/input/motions.h"

struct ps2_mouse {
    struct motions motions;
    struct byte_queue output;
    struct byte_queue last_packet;
    bool is_enabled, is_remote, is_doubled, is_wrapped;
    bool is_answering; /* the output is no packet of the stream */
    uint8_t id, resolution, rate;
    uint8_t command; /* that waits for its argument, or 0 */
    uint32_t last_rates;
    uint64_t sample_due;
};

void ps2_mouse_init(struct ps2_mouse *mouse);

/* Takes all that there are. */
void ps2_mouse_take(struct ps2_mouse *mouse, struct motions *motions);

/* The line from the controller, and the line to it, which gives NO_BYTE when it is silent. */
void ps2_mouse_receive(struct ps2_mouse *mouse, uint8_t byte);
int ps2_mouse_send(struct ps2_mouse *mouse, uint64_t now);

/* From when it has a byte to send, or UINT64_MAX. */
uint64_t ps2_mouse_due(const struct ps2_mouse *mouse);
