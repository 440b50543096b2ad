/* The firmware's side is the UEFI specification's "Simple Text Input Ex Protocol". */
#include "resident/scancodes.h"

#include <hw/ps2.h>
#include <stddef.h>

#define STATE_VALID   0x80000000
#define RIGHT_SHIFT   0x01
#define LEFT_SHIFT    0x02
#define LEFT_CONTROL  0x08
#define EITHER_SHIFT  (RIGHT_SHIFT | LEFT_SHIFT)
#define TOGGLES_VALID 0x80
#define CAPS_LOCK     0x04

#define EXTENDED(code) (SCANCODE_EXTENDED << 8 | (code))
#define KEY_SPACE      0x39

/* By their bits in the shift state: right and left Shift, Control and Alt. */
static const uint16_t modifier_keys[] = {0x36, 0x2a, EXTENDED(0x1d), 0x1d, EXTENDED(0x38), 0x38};
/* By their bits in the toggle state: Scroll Lock, Num Lock, Caps Lock. */
static const uint16_t lock_keys[] = {0x46, 0x45, 0x3a};

/* By the firmware's scan code. */
static const uint16_t special_keys[] = {
    0,
    EXTENDED(0x48),
    EXTENDED(0x50),
    EXTENDED(0x4d),
    EXTENDED(0x4b), /* up, down, right, left */
    EXTENDED(0x47),
    EXTENDED(0x4f),
    EXTENDED(0x52),
    EXTENDED(0x53), /* home, end, insert, delete */
    EXTENDED(0x49),
    EXTENDED(0x51), /* page up, page down */
    0x3b,
    0x3c,
    0x3d,
    0x3e,
    0x3f,
    0x40,
    0x41,
    0x42,
    0x43,
    0x44,
    0x57,
    0x58, /* F1 to F12 */
    0x01, /* Escape */
};

/* By set 1 scan code. */
static const char plain[] = "\0\033"
                            "1234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ";
static const char shifted[] = "\0\0"
                              "!@#$%^&*()_+\0\0QWERTYUIOP{}\0\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0\0\0\0";

_Static_assert(sizeof(plain) == KEY_SPACE + 2 && sizeof(shifted) == sizeof(plain), "one per key");

static void send(struct scancodes *codes, uint16_t key, bool down)
{
    if (key >> 8)
        codes->bytes[codes->count++] = key >> 8;
    codes->bytes[codes->count++] = key | (down ? 0 : SCANCODE_RELEASED);
}

static void tap(struct scancodes *codes, uint16_t key)
{
    send(codes, key, true);
    send(codes, key, false);
}

static void hold(struct scancodes *codes, uint32_t modifiers)
{
    for (size_t bit = 0; bit < sizeof(modifier_keys) / sizeof(*modifier_keys); bit++)
        if ((codes->held ^ modifiers) >> bit & 1)
            send(codes, modifier_keys[bit], modifiers >> bit & 1);
    codes->held = modifiers;
}

/* Returns the locks that changed. The first report only says how they stand. */
static uint8_t follow_locks(struct scancodes *codes, uint8_t toggles)
{
    if (!(toggles & TOGGLES_VALID))
        return 0;

    uint8_t changed = codes->toggles & TOGGLES_VALID ? codes->toggles ^ toggles : 0;
    for (size_t bit = 0; bit < sizeof(lock_keys) / sizeof(*lock_keys); bit++)
        if (changed >> bit & 1)
            tap(codes, lock_keys[bit]);
    codes->toggles = toggles;
    return changed;
}

static uint16_t find(const char *layout, uint16_t character)
{
    for (uint16_t key = 1; key <= KEY_SPACE; key++)
        if (layout[key] == character)
            return key;
    return 0;
}

/* The firmware has applied Shift and Caps Lock already, and may have hidden the Shift. */
static uint16_t key_for(uint16_t character, bool caps_lock, uint32_t *modifiers, uint32_t held)
{
    if (character < ' ' && !find(plain, character)) {
        *modifiers |= LEFT_CONTROL;
        character += character <= 'z' - 'a' + 1 ? 'a' - 1 : 'A' - 1;
    }

    uint16_t unshifted_key = find(plain, character);
    uint16_t key = unshifted_key ? unshifted_key : find(shifted, character);
    if (key && shifted[key]) {
        bool is_letter = plain[key] >= 'a' && plain[key] <= 'z';
        uint32_t shift = (*modifiers | held) & EITHER_SHIFT;

        *modifiers &= ~EITHER_SHIFT;
        if (!unshifted_key != (is_letter && caps_lock))
            *modifiers |= shift ? shift : LEFT_SHIFT;
    }
    return key;
}

void scancodes_translate(struct scancodes *codes, const struct firmware_key *key, bool caps_lock)
{
    uint32_t modifiers = key->shift_state & STATE_VALID ? key->shift_state : 0;
    uint16_t code = 0;

    codes->count = codes->next = 0;
    caps_lock ^= !!(follow_locks(codes, key->toggle_state) & CAPS_LOCK);
    if (key->scan_code < sizeof(special_keys) / sizeof(*special_keys))
        code = special_keys[key->scan_code];
    if (!code && key->character)
        code = key_for(key->character, caps_lock, &modifiers, codes->held);

    hold(codes, modifiers);
    if (code)
        tap(codes, code);
}

uint8_t scancodes_next(struct scancodes *codes)
{
    return codes->next < codes->count ? codes->bytes[codes->next++] : 0;
}
