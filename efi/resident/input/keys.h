/* A key is known by its make code in scan code set 1, with bit 7 in place of the E0h prefix. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define KEY_COUNT  256
#define KEY_GREY   0x80
#define GREY(code) (KEY_GREY | (code))

enum key {
    KEY_NONE,
    KEY_LEFT_CONTROL = 0x1d,
    KEY_LEFT_SHIFT = 0x2a,
    KEY_RIGHT_SHIFT = 0x36,
    KEY_LEFT_ALT = 0x38,
    KEY_SPACE = 0x39,
    KEY_CAPS_LOCK = 0x3a,
    KEY_NUM_LOCK = 0x45,
    KEY_SCROLL_LOCK = 0x46,
    KEY_RIGHT_CONTROL = GREY(KEY_LEFT_CONTROL),
    KEY_RIGHT_ALT = GREY(KEY_LEFT_ALT),
    KEY_PRINT_SCREEN = GREY(0x37),
    KEY_LEFT_GUI = GREY(0x5b),
    KEY_RIGHT_GUI = GREY(0x5c),
    /* It has no make code of its own, and this one is free. */
    KEY_PAUSE = GREY(KEY_NUM_LOCK),
    /* No keys, but what Print Screen sends with Alt, and Pause with Ctrl. */
    KEY_SYSRQ = 0x54,
    KEY_BREAK = GREY(KEY_SCROLL_LOCK),
};

/* As a PS/2 keyboard is told them. */
#define LAMP_SCROLL 0x01
#define LAMP_NUM    0x02
#define LAMP_CAPS   0x04
#define ALL_LAMPS   (LAMP_SCROLL | LAMP_NUM | LAMP_CAPS)

struct key_event {
    uint8_t key;
    bool down;
};

struct key_set {
    uint8_t bits[KEY_COUNT / 8];
};

static inline bool key_set_has(const struct key_set *set, uint8_t key)
{
    return set->bits[key / 8] >> key % 8 & 1;
}

static inline void key_set_put(struct key_set *set, uint8_t key, bool is_in)
{
    set->bits[key / 8] = (set->bits[key / 8] & ~(1 << key % 8)) | is_in << key % 8;
}
