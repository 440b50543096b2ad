/* The firmware's side is the UEFI specification's "Simple Text Input Ex Protocol". */
#include "resident/input/text_keys.h"

#include <stddef.h>

#define STATE_VALID   0x80000000
#define RIGHT_SHIFT   0x01
#define LEFT_SHIFT    0x02
#define LEFT_CONTROL  0x08
#define EITHER_SHIFT  (RIGHT_SHIFT | LEFT_SHIFT)
#define TOGGLES_VALID 0x80
#define CAPS_LOCK     0x04

/* By their bits in the shift state. */
static const uint8_t modifier_keys[] = {KEY_RIGHT_SHIFT,  KEY_LEFT_SHIFT, KEY_RIGHT_CONTROL,
                                        KEY_LEFT_CONTROL, KEY_RIGHT_ALT,  KEY_LEFT_ALT};
/* By their bits in the toggle state. */
static const uint8_t lock_keys[] = {KEY_SCROLL_LOCK, KEY_NUM_LOCK, KEY_CAPS_LOCK};

/* By the firmware's scan code. */
/* clang-format off */
static const uint8_t special_keys[] = {
    KEY_NONE,
    GREY(0x48), GREY(0x50), GREY(0x4d), GREY(0x4b),     /* up, down, right, left */
    GREY(0x47), GREY(0x4f), GREY(0x52), GREY(0x53),     /* Home, End, Insert, Delete */
    GREY(0x49), GREY(0x51),                             /* Page Up, Page Down */
    0x3b, 0x3c, 0x3d, 0x3e, 0x3f, 0x40, 0x41, 0x42, 0x43, 0x44, 0x57, 0x58, /* F1 to F12 */
    0x01,                                               /* Escape */
};
/* clang-format on */

/* By set 1 scan code. */
static const char plain[] = "\0\033"
                            "1234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ";
static const char shifted[] = "\0\0"
                              "!@#$%^&*()_+\0\0QWERTYUIOP{}\0\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0\0\0\0";

_Static_assert(sizeof(plain) == KEY_SPACE + 2 && sizeof(shifted) == sizeof(plain), "one per key");

static void hold(struct text_keys *text, uint32_t modifiers)
{
    for (size_t bit = 0; bit < sizeof(modifier_keys); bit++)
        source_key(&text->source, modifier_keys[bit], modifiers >> bit & 1);
    text->modifiers = modifiers;
}

/* Returns the locks that changed. The first report only says how they stand. */
static uint8_t follow_locks(struct text_keys *text, uint8_t toggles)
{
    if (!(toggles & TOGGLES_VALID))
        return 0;

    uint8_t changed = text->toggles & TOGGLES_VALID ? text->toggles ^ toggles : 0;
    for (size_t bit = 0; bit < sizeof(lock_keys); bit++) {
        source_key(&text->source, lock_keys[bit], changed >> bit & 1);
        source_key(&text->source, lock_keys[bit], false);
    }
    text->toggles = toggles;
    return changed;
}

static uint8_t find(const char *layout, uint16_t character)
{
    for (unsigned key = 1; key <= KEY_SPACE; key++)
        if (layout[key] == character)
            return key;
    return 0;
}

/* The firmware has applied Shift and Caps Lock already, and may have hidden the Shift. */
static uint8_t key_for(uint16_t character, bool caps_lock, uint32_t *modifiers, uint32_t held)
{
    if (character < ' ' && !find(plain, character)) {
        *modifiers |= LEFT_CONTROL;
        character += character <= 'z' - 'a' + 1 ? 'a' - 1 : 'A' - 1;
    }

    uint8_t unshifted_key = find(plain, character);
    uint8_t key = unshifted_key ? unshifted_key : find(shifted, character);
    if (key && shifted[key]) {
        bool is_letter = plain[key] >= 'a' && plain[key] <= 'z';
        uint32_t shift = (*modifiers | held) & EITHER_SHIFT;

        *modifiers &= ~EITHER_SHIFT;
        if (!unshifted_key != (is_letter && caps_lock))
            *modifiers |= shift ? shift : LEFT_SHIFT;
    }
    return key;
}

void text_keys_take(struct text_keys *text, const struct firmware_key *stroke, bool caps_lock,
                    uint32_t microseconds)
{
    uint32_t modifiers = stroke->shift_state & STATE_VALID ? stroke->shift_state : 0;
    uint8_t key = KEY_NONE;

    caps_lock ^= !!(follow_locks(text, stroke->toggle_state) & CAPS_LOCK);
    if (stroke->scan_code < sizeof(special_keys))
        key = special_keys[stroke->scan_code];
    if (!key && stroke->character)
        key = key_for(stroke->character, caps_lock, &modifiers, text->modifiers);

    if (key) {
        source_key(&text->source, text->key, false);
        text->key = key;
        text->pressed_at = microseconds;
    }
    hold(text, modifiers);
    source_key(&text->source, key, true);
}

void text_keys_wait(struct text_keys *text, uint32_t microseconds)
{
    if (microseconds - text->pressed_at >= TEXT_KEY_MICROSECONDS)
        source_key(&text->source, text->key, false);
}
