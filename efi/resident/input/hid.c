#include "resident/input/hid.h"

enum {
    MODIFIERS,
    FIRST_SLOT = 2,
    KEYBOARD_REPORT_SIZE = 8
};
enum {
    BUTTONS,
    MOVE_X,
    MOVE_Y,
    WHEEL
};

/* ErrorRollOver, POSTFail and ErrorUndefined: the keyboard cannot tell which keys are down. */
#define LAST_ERROR_USAGE 0x03
#define FIRST_MODIFIER   0xe0

#define HID_NUM_LOCK    0x01
#define HID_CAPS_LOCK   0x02
#define HID_SCROLL_LOCK 0x04

/* By their bits in the report, and by their usages from FIRST_MODIFIER. */
static const uint8_t modifier_keys[] = {
    KEY_LEFT_CONTROL,  KEY_LEFT_SHIFT,  KEY_LEFT_ALT,  KEY_LEFT_GUI,
    KEY_RIGHT_CONTROL, KEY_RIGHT_SHIFT, KEY_RIGHT_ALT, KEY_RIGHT_GUI,
};

/* By their usages on the Keyboard/Keypad page. */
/* clang-format off */
static const uint8_t usage_keys[] = {
    [0x04] = 0x1e, 0x30, 0x2e, 0x20, 0x12, 0x21, 0x22, 0x23, 0x17, 0x24, 0x25, 0x26, 0x32, /* A-M */
    0x31, 0x18, 0x19, 0x10, 0x13, 0x1f, 0x14, 0x16, 0x2f, 0x11, 0x2d, 0x15, 0x2c,          /* N-Z */
    0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0b,             /* 1 to 9, 0 */
    0x1c, 0x01, 0x0e, 0x0f, KEY_SPACE,                      /* Enter, Esc, Backspace, Tab */
    0x0c, 0x0d, 0x1a, 0x1b, 0x2b, 0x2b, 0x27, 0x28, 0x29, 0x33, 0x34, 0x35, /* -=[]\#;'`,./ */
    KEY_CAPS_LOCK,
    0x3b, 0x3c, 0x3d, 0x3e, 0x3f, 0x40, 0x41, 0x42, 0x43, 0x44, 0x57, 0x58, /* F1 to F12 */
    KEY_PRINT_SCREEN, KEY_SCROLL_LOCK, KEY_PAUSE,
    GREY(0x52), GREY(0x47), GREY(0x49),                     /* Insert, Home, Page Up */
    GREY(0x53), GREY(0x4f), GREY(0x51),                     /* Delete, End, Page Down */
    GREY(0x4d), GREY(0x4b), GREY(0x50), GREY(0x48),         /* right, left, down, up */
    KEY_NUM_LOCK, GREY(0x35), 0x37, 0x4a, 0x4e, GREY(0x1c), /* the keypad: divide to Enter */
    0x4f, 0x50, 0x51, 0x4b, 0x4c, 0x4d, 0x47, 0x48, 0x49, 0x52, 0x53,       /* 1 to 9, 0, point */
    0x56, GREY(0x5d), GREY(0x5e), 0x59,                     /* the 102nd key, Menu, Power, = */
    [0x85] = 0x7e,                                          /* the Brazilian keypad's point */
    [0x87] = 0x73, 0x70, 0x7d, 0x79, 0x7b,                  /* Ro, Kana, Yen, Henkan, Muhenkan */
};
/* clang-format on */

static uint8_t key_of(uint8_t usage)
{
    if (usage >= FIRST_MODIFIER && usage < FIRST_MODIFIER + sizeof(modifier_keys))
        return modifier_keys[usage - FIRST_MODIFIER];
    return usage < sizeof(usage_keys) ? usage_keys[usage] : KEY_NONE;
}

/* Releases come first and modifiers next, so that a key is typed with those of its own report. */
void hid_take_keyboard(struct input_source *source, const uint8_t *report, size_t size)
{
    if (size <= FIRST_SLOT)
        return;
    if (size > KEYBOARD_REPORT_SIZE)
        size = KEYBOARD_REPORT_SIZE;

    bool is_error = report[FIRST_SLOT] && report[FIRST_SLOT] <= LAST_ERROR_USAGE;
    struct key_set down = is_error ? source->keys : (struct key_set){0};
    for (unsigned bit = 0; bit < sizeof(modifier_keys); bit++)
        key_set_put(&down, modifier_keys[bit], report[MODIFIERS] >> bit & 1);
    for (size_t slot = FIRST_SLOT; slot < size; slot++)
        key_set_put(&down, key_of(report[slot]), true);

    for (unsigned key = 0; key < KEY_COUNT; key++)
        if (!key_set_has(&down, key))
            source_key(source, key, false);
    for (unsigned bit = 0; bit < sizeof(modifier_keys); bit++)
        source_key(source, modifier_keys[bit], key_set_has(&down, modifier_keys[bit]));
    for (size_t slot = FIRST_SLOT; slot < size; slot++)
        source_key(source, key_of(report[slot]), true);
}

/* The fourth byte is the maker's to define. A wheel is what makers put there. */
void hid_take_mouse(struct input_source *source, const uint8_t *report, size_t size)
{
    if (size > MOVE_Y)
        source_move(source, (struct motion){.x = (int8_t)report[MOVE_X],
                                            .y = -(int8_t)report[MOVE_Y],
                                            .wheel = size > WHEEL ? -(int8_t)report[WHEEL] : 0,
                                            .buttons = report[BUTTONS] & ALL_BUTTONS});
}

uint8_t hid_lamps(uint8_t lamps)
{
    return (lamps & LAMP_NUM ? HID_NUM_LOCK : 0) | (lamps & LAMP_CAPS ? HID_CAPS_LOCK : 0) |
           (lamps & LAMP_SCROLL ? HID_SCROLL_LOCK : 0);
}
