/* IRQ1: from scan codes to shift states and keys. */
#include <hw/pic.h>

#include "frame/service.h"
#include "keyboard/controller.h"
#include "keyboard/keyboard.h"
#include "keyboard/keymap.h"
#include "report/finish.h"
#include "system/int15.h"

#define BREAK_PRESSED 0x80

/* The locks are in the order of the keyboard's lamps. */
#define LOCKS       (LOCK_SCROLL | LOCK_NUM | LOCK_CAPS)
#define LOCKS_SHIFT 4

static __attribute__((noinline)) void set_bit(volatile uint8_t IN_SEGMENT_0 *flags, uint8_t bit,
                                              bool on)
{
    *flags = (*flags & ~bit) | (on ? bit : 0);
}

/* Ctrl and Alt each have two keys. The right one's bit is also that in shift_flags. */
static void take_either(uint8_t right, uint8_t left, bool is_grey, bool down)
{
    set_bit(is_grey ? &bda.keyboard_mode : &bda.held_keys, is_grey ? right : left, down);
    set_bit(&bda.shift_flags, right, bda.keyboard_mode & right || bda.held_keys & left);
}

/* A key that is held down repeats, but toggles once. */
static void take_lock(uint8_t lock, bool down)
{
    if (down && !(bda.held_keys & lock))
        bda.shift_flags ^= lock;
    set_bit(&bda.held_keys, lock, down);
}

static void take_break(void)
{
    bda.key_head = bda.key_tail;
    bda.break_flag = BREAK_PRESSED;
    notify(CONTROL_BREAK_VECTOR, 0);
    keyboard_store(0);
}

/* Returns false if the key is none of these. */
static bool take_modifier(uint8_t code, bool is_grey, bool down)
{
    switch (code) {
    case SCAN_LEFT_SHIFT:
    case SCAN_RIGHT_SHIFT:
        /* The keyboard makes up the grey ones, for programs that know no grey keys. */
        if (!is_grey)
            set_bit(&bda.shift_flags, code == SCAN_LEFT_SHIFT ? SHIFT_LEFT : SHIFT_RIGHT, down);
        return true;
    case SCAN_CONTROL:
        take_either(KEYBOARD_RIGHT_CONTROL, HELD_LEFT_CONTROL, is_grey, down);
        return true;
    case SCAN_ALT:
        take_either(KEYBOARD_RIGHT_ALT, HELD_LEFT_ALT, is_grey, down);
        if (!down && bda.alt_keypad) {
            keyboard_store(bda.alt_keypad);
            bda.alt_keypad = 0;
        }
        return true;
    case SCAN_CAPS_LOCK:
    case SCAN_NUM_LOCK:
        take_lock(code == SCAN_CAPS_LOCK ? LOCK_CAPS : LOCK_NUM, down);
        return true;
    case SCAN_SCROLL_LOCK:
        if (!is_grey)
            take_lock(LOCK_SCROLL, down);
        else if (down)
            take_break();
        return true;
    case SCAN_SYSRQ:
        if (down != !!(bda.held_keys & HELD_SYSRQ))
            notify(SYSTEM_VECTOR, SYSRQ_HOOK << 8 | !down);
        set_bit(&bda.held_keys, HELD_SYSRQ, down);
        return true;
    default:
        return false;
    }
}

static void take_key(uint8_t code, bool is_grey)
{
    uint8_t shifts = bda.shift_flags, digit = keymap(code, LOCK_NUM, is_grey) - '0';
    uint16_t key = keymap(code, shifts, is_grey);

    if (code == SCAN_DELETE && shifts & SHIFT_CONTROL && shifts & SHIFT_ALT)
        reboot();
    else if (bda.held_keys & HELD_PAUSE)
        bda.held_keys &= ~HELD_PAUSE;
    else if (key)
        keyboard_store(key);
    else if (code >= SCAN_HOME && digit < 10)
        bda.alt_keypad = bda.alt_keypad * 10 + digit;
    else if (code == SCAN_STAR)
        notify(PRINT_SCREEN_VECTOR, 0);

    if (key == KEY(SCAN_INSERT, 0) || key == KEY(SCAN_INSERT, GREY_KEY))
        take_lock(LOCK_INSERT, true);
}

/* Returns true for Pause. */
static bool interpret(uint8_t byte)
{
    uint8_t code = byte & ~SCANCODE_RELEASED, mode = bda.keyboard_mode;
    bool down = byte == code, is_grey = mode & KEYBOARD_AFTER_E0;

    set_bit(&bda.keyboard_mode, KEYBOARD_AFTER_E0, byte == SCANCODE_EXTENDED);
    /* Pause is E1h, Ctrl and Num Lock, and at once the same for its release. */
    set_bit(&bda.keyboard_mode, KEYBOARD_AFTER_E1,
            byte == SCANCODE_PAUSE || (mode & KEYBOARD_AFTER_E1 && code == SCAN_CONTROL));
    if (byte == SCANCODE_EXTENDED || byte == SCANCODE_PAUSE)
        return false;
    if (mode & KEYBOARD_AFTER_E1)
        return byte == SCAN_NUM_LOCK;
    if (!take_modifier(code, is_grey, down)) {
        if (down)
            take_key(code, is_grey);
        else if (code == SCAN_INSERT)
            take_lock(LOCK_INSERT, false);
    }
    return false;
}

bool keyboard_take_scancode(uint8_t byte)
{
    /* A layout driver may change the byte, or take it by clearing the carry flag. */
    struct regs hook = {.ax = KEYBOARD_HOOK << 8 | byte, .flags = FLAG_CF};

    call_interrupt(SYSTEM_VECTOR, &hook);
    return hook.flags & FLAG_CF && interpret(hook.al);
}

/* The byte is read without a look at the status: a program's own handler may have read it first. */
static bool take_from_controller(void)
{
    uint8_t byte = inb(PS2_DATA);
    bool is_pause = !ps2_take_answer(byte) && keyboard_take_scancode(byte);

    uint8_t lamps = (bda.shift_flags & LOCKS) >> LOCKS_SHIFT;
    if (lamps != bda.keyboard_leds)
        ps2_tell_keyboard(PS2_SET_LEDS, bda.keyboard_leds = lamps);
    return is_pause;
}

void keyboard_poll_controller(void)
{
    if ((inb(PS2_STATUS) & (PS2_OUTPUT_FULL | PS2_FROM_MOUSE)) == PS2_OUTPUT_FULL)
        take_from_controller();
}

void keyboard_interrupt(void)
{
    const uint8_t mouse_byte = PS2_OUTPUT_FULL | PS2_FROM_MOUSE;
    bool is_pause = (inb(PS2_STATUS) & mouse_byte) != mouse_byte && take_from_controller();

    pic_end_of_interrupt(IRQ_KEYBOARD);
    if (!is_pause || bda.held_keys & HELD_PAUSE)
        return;
    /* The next key ends this, in an interrupt of its own. */
    bda.held_keys |= HELD_PAUSE;
    while (bda.held_keys & HELD_PAUSE)
        allow_interrupts();
}
