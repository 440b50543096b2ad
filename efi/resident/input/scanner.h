/* From presses and releases to what a keyboard sends: scan code set 1, with typematic repeat. */
#pragma once

#include "resident/input/byte_queue.h"
#include "resident/input/keys.h"

/* 10.9 repeats a second, after 500 ms: a keyboard's setting after a reset. */
#define TYPEMATIC_DEFAULT 0x2b
/* 30 a second after 500 ms, as firmware repeats. */
#define TYPEMATIC_BRISK 0x20

struct scanner {
    struct byte_queue output;
    struct key_set sent; /* whose make code has gone out, and whose break code has not */
    uint8_t typematic;   /* the argument of the keyboard's command F3h */
    uint8_t repeating;
    uint64_t repeat_due;
};

/* Whether any event would fit. */
bool scanner_has_room(const struct scanner *scanner);

/* Times are in nanoseconds. */
void scanner_take(struct scanner *scanner, struct key_event event, uint64_t now);

/* Call it only when no release can be waiting. Repeats that nobody fetches do not pile up. */
void scanner_repeat(struct scanner *scanner, uint64_t now);
