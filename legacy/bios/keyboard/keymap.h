/* The US keyboard. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Scan code set 1. The keypad's keys are also the grey ones, after an E0h. */
enum scan_code {
    SCAN_ESCAPE = 0x01,
    SCAN_1 = 0x02,
    SCAN_EQUALS = 0x0d,
    SCAN_BACKSPACE = 0x0e,
    SCAN_TAB = 0x0f,
    SCAN_ENTER = 0x1c,
    SCAN_CONTROL = 0x1d,
    SCAN_LEFT_SHIFT = 0x2a,
    SCAN_SLASH = 0x35,
    SCAN_RIGHT_SHIFT = 0x36,
    SCAN_STAR = 0x37,
    SCAN_ALT = 0x38,
    SCAN_SPACE = 0x39,
    SCAN_CAPS_LOCK = 0x3a,
    SCAN_F1 = 0x3b,
    SCAN_F10 = 0x44,
    SCAN_NUM_LOCK = 0x45,
    SCAN_SCROLL_LOCK = 0x46,
    SCAN_HOME = 0x47,
    SCAN_UP = 0x48,
    SCAN_PAGE_UP = 0x49,
    SCAN_LEFT = 0x4b,
    SCAN_RIGHT = 0x4d,
    SCAN_END = 0x4f,
    SCAN_DOWN = 0x50,
    SCAN_PAGE_DOWN = 0x51,
    SCAN_INSERT = 0x52,
    SCAN_DELETE = 0x53,
    SCAN_SYSRQ = 0x54,
    SCAN_EXTRA_BACKSLASH = 0x56,
    SCAN_F11 = 0x57,
    SCAN_F12 = 0x58,
};

/* The key for the BIOS's buffer, or 0 if there is none. `shifts` is as in the BDA. */
uint16_t keymap(uint8_t scan_code, uint8_t shifts, bool is_grey);
