/* With Shift, Ctrl or Alt many keys have a code of their own, as IBM's tables give them. */
#include "keyboard/keymap.h"

#include <hw/bda.h>

#include "keyboard/keyboard.h"

#define CONTROL_MASK 0x1f
#define DELETE       0x7f

#define SHIFT_F1           0x54
#define CONTROL_F1         0x5e
#define ALT_F1             0x68
#define PLAIN_F11          0x85 /* then F12, and both with Shift, Ctrl and Alt */
#define ALT_1              0x78
#define ALT_GREY_OFFSET    0x50
#define CONTROL_PRINT      0x72
#define CONTROL_TAB        0x94
#define CONTROL_GREY_SLASH 0x95
#define CONTROL_STAR       0x96
#define ALT_GREY_SLASH     0xa4
#define ALT_TAB            0xa5
#define ALT_GREY_ENTER     0xa6

/* Of the modifiers held, only the strongest counts. */
enum modifier {
    PLAIN,
    SHIFT,
    CONTROL,
    ALT
};

static uint16_t function_key(unsigned code, enum modifier modifier)
{
    static const uint8_t first[] = {SCAN_F1, SHIFT_F1, CONTROL_F1, ALT_F1};

    if (code >= SCAN_F11)
        return KEY(PLAIN_F11 + 2 * modifier + code - SCAN_F11, 0);
    return KEY(first[modifier] + code - SCAN_F1, 0);
}

static uint16_t keypad_key(unsigned code, enum modifier modifier, bool num_lock, bool is_grey)
{
    static const char characters[] = "789-456+1230.";
    static const uint8_t with_control[] = {0x77, 0x8d, 0x84, 0x8e, 0x73, 0x8f, 0x74,
                                           0x90, 0x75, 0x91, 0x76, 0x92, 0x93};
    uint8_t character = characters[code - SCAN_HOME], mark = is_grey ? GREY_KEY : 0;
    bool is_sign = character == '-' || character == '+';

    if (modifier == ALT && is_grey)
        return KEY(code + ALT_GREY_OFFSET, 0);
    if (modifier == ALT)
        return is_sign ? KEY(code, ENHANCED_KEY) : 0;
    if (modifier == CONTROL)
        return KEY(with_control[code - SCAN_HOME], mark);
    return KEY(code, is_sign || (!is_grey && num_lock != (modifier == SHIFT)) ? character : mark);
}

static uint16_t with_alt(unsigned code, bool is_letter)
{
    if (code >= SCAN_1 && code <= SCAN_EQUALS)
        return KEY(ALT_1 + code - SCAN_1, 0);
    return KEY(code == SCAN_TAB ? ALT_TAB : code, is_letter ? 0 : ENHANCED_KEY);
}

static uint16_t with_control(unsigned code, uint8_t plain, uint8_t shifted)
{
    if (shifted >= '@' && shifted <= '_')
        return KEY(code, shifted & CONTROL_MASK);
    if ((plain >= '[' && plain <= ']') || code == SCAN_ESCAPE)
        return KEY(code, plain & CONTROL_MASK);
    if (code == SCAN_BACKSPACE || code == SCAN_ENTER)
        return KEY(code, code == SCAN_ENTER ? '\n' : DELETE);
    if (code == SCAN_TAB || code == SCAN_STAR)
        return KEY(code == SCAN_TAB ? CONTROL_TAB : CONTROL_STAR, 0);
    return 0;
}

static uint16_t typewriter_key(unsigned code, enum modifier modifier, bool caps_lock)
{
    static const char characters[][SCAN_SPACE + 1] = {
        "\0\0331234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ",
        "\0\033!@#$%^&*()_+\b\0QWERTYUIOP{}\r\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ",
    };
    uint8_t plain = characters[PLAIN][code];
    bool is_letter = plain >= 'a' && plain <= 'z';

    if (!plain)
        return 0;
    if (modifier == ALT && code != SCAN_SPACE)
        return with_alt(code, is_letter);
    if (modifier == CONTROL && code != SCAN_SPACE)
        return with_control(code, plain, characters[SHIFT][code]);
    return KEY(code, characters[(modifier == SHIFT) != (is_letter && caps_lock)][code]);
}

/* The keypad's own Enter and slash, and Print Screen. */
static uint16_t grey_key(unsigned code, enum modifier modifier)
{
    if (code == SCAN_ENTER)
        return modifier == ALT ? KEY(ALT_GREY_ENTER, 0)
                               : KEY(GREY_KEY, modifier == CONTROL ? '\n' : '\r');
    if (code == SCAN_SLASH && modifier >= CONTROL)
        return KEY(modifier == ALT ? ALT_GREY_SLASH : CONTROL_GREY_SLASH, 0);
    if (code == SCAN_SLASH)
        return KEY(GREY_KEY, '/');
    return code == SCAN_STAR && modifier == CONTROL ? KEY(CONTROL_PRINT, 0) : 0;
}

uint16_t keymap(uint8_t scan_code, uint8_t shifts, bool is_grey)
{
    enum modifier modifier = shifts & (SHIFT_LEFT | SHIFT_RIGHT) ? SHIFT : PLAIN;

    if (shifts & (SHIFT_ALT | SHIFT_CONTROL))
        modifier = shifts & SHIFT_ALT ? ALT : CONTROL;
    if (scan_code >= SCAN_HOME && scan_code <= SCAN_DELETE)
        return keypad_key(scan_code, modifier, shifts & LOCK_NUM, is_grey);
    if (is_grey)
        return grey_key(scan_code, modifier);
    if (scan_code <= SCAN_SPACE)
        return typewriter_key(scan_code, modifier, shifts & LOCK_CAPS);
    if (scan_code == SCAN_EXTRA_BACKSLASH && modifier <= SHIFT)
        return KEY(scan_code, modifier == SHIFT ? '|' : '\\');
    if ((scan_code >= SCAN_F1 && scan_code <= SCAN_F10) || scan_code == SCAN_F11 ||
        scan_code == SCAN_F12)
        return function_key(scan_code, modifier);
    return 0;
}
