/* The keyboard as DOS's console driver gives it, and Ctrl-C. */
#include "keys.h"

#include "dos.h"

#define READ_KEY  0x00
#define PEEK_KEY  0x01
#define CONTROL_C 0x03
/* What the BIOS leaves in its buffer for Ctrl-Break, to end a wait. */
#define BREAK_KEY 0x0000

extern const char raise_control_c[];

/* A key with no character is read as a 0, and then as its scan code. */
static uint8_t waiting_scan_code;
static volatile bool break_was_pressed;

void control_break_service(void)
{
    break_was_pressed = true;
}

static struct regs keyboard(uint8_t function)
{
    struct regs regs = {0};

    regs.ah = function;
    call_interrupt(KEYBOARD_VECTOR, &regs);
    return regs;
}

/* The next key's character, or NO_KEY. */
static int peek(void)
{
    while (!break_was_pressed) {
        struct regs key = keyboard(PEEK_KEY);

        if (key.flags & FLAG_ZF)
            return NO_KEY;
        if (key.ax != BREAK_KEY)
            return key.al;
        keyboard(READ_KEY);
    }
    return CONTROL_C;
}

bool key_is_waiting(void)
{
    return waiting_scan_code || peek() != NO_KEY;
}

static uint8_t next_key(void)
{
    while (!break_was_pressed) {
        struct regs key = keyboard(READ_KEY);

        if (key.ax != BREAK_KEY) {
            waiting_scan_code = key.al ? 0 : key.ah;
            return key.al;
        }
    }
    break_was_pressed = false;
    return CONTROL_C;
}

uint8_t read_raw(void)
{
    uint8_t scan_code = waiting_scan_code;

    waiting_scan_code = 0;
    return scan_code ? scan_code : next_key();
}

static void break_off(struct regs *regs)
{
    console_print("^C\r\n");
    then_jump(regs, raise_control_c);
}

int read_checked(struct regs *regs)
{
    bool is_scan_code = waiting_scan_code;
    uint8_t character = read_raw();

    if (character != CONTROL_C || is_scan_code)
        return character;
    break_off(regs);
    return NO_KEY;
}

bool take_control_c(struct regs *regs)
{
    if (peek() != CONTROL_C)
        return false;
    next_key();
    break_off(regs);
    return true;
}
