/* int 16h */
#include <hw/uart.h>

#include "frame/far.h"
#include "frame/service.h"
#include "keyboard/controller.h"
#include "keyboard/keyboard.h"
#include "keyboard/keymap.h"
#include "report/report.h"
#include "video/refresh.h"
#include "video/video.h"

enum function {
    READ_KEY = 0x00,
    PEEK_KEY = 0x01,
    GET_SHIFTS = 0x02,
    REPEAT_RATE = 0x03,
    STORE_KEY = 0x05,
    GET_ABILITIES = 0x09,
    GET_ID = 0x0a,
    PEEK_ANY_KEY = 0x11,
    GET_ALL_SHIFTS = 0x12,
};

#define SET_RATE_AND_DELAY 0x05
#define DELAY_SHIFT        5
#define RATE_AND_DELAY     0x7f
#define ABILITIES          0x34 /* the rate, the ID, and the functions from 10h */
#define ENHANCED_ID        0x41ab
#define SYSRQ_IS_HELD      0x80

/* Serial input stays in the UART until it is asked for, as a program may read the port itself. */
static bool key_is_waiting(void)
{
    uint16_t port = handoff.hardware.serial_port;

    if (bda.key_head == bda.key_tail) {
        video_await_input();
        refresh_if_behind();
        keyboard_poll_firmware();
        if (handoff.hardware.has_8042 && !handoff.hardware.has_pic)
            keyboard_poll_controller();
        if (port && uart_shows(port, UART_DATA_READY))
            keyboard_take_serial();
    }
    return bda.key_head != bda.key_tail;
}

static void give_next_key(struct regs *regs)
{
    bool knows_grey_keys = regs->ah >= READ_ANY_KEY;

    regs->ax = far_read16(BDA_SEGMENT, bda.key_head);
    if (regs->ah && (regs->al == ENHANCED_KEY || (regs->al == GREY_KEY && !knows_grey_keys)))
        regs->al = 0;
    if (regs->ah == GREY_KEY && !knows_grey_keys)
        regs->ah = regs->al == '/' ? SCAN_SLASH : SCAN_ENTER;
}

static void peek(struct regs *regs)
{
    /* A program may poll with interrupts off, and count on the BIOS to let a key in. */
    if (!(regs->flags & FLAG_IF))
        allow_interrupts();

    bool is_waiting = key_is_waiting();
    set_flag(regs, FLAG_ZF, !is_waiting);
    if (is_waiting)
        give_next_key(regs);
}

void keyboard_service(struct regs *regs)
{
    switch (regs->ah) {
    case READ_KEY:
    case READ_ANY_KEY:
        if (key_is_waiting()) {
            give_next_key(regs);
            keyboard_drop_first();
        } else {
            then_wait_and_retry(regs);
        }
        break;
    case PEEK_KEY:
    case PEEK_ANY_KEY:
        peek(regs);
        break;
    case GET_ALL_SHIFTS:
        regs->ah = (bda.held_keys & ~(HELD_SYSRQ | HELD_PAUSE | LOCK_INSERT)) |
                   (bda.keyboard_mode & (KEYBOARD_RIGHT_CONTROL | KEYBOARD_RIGHT_ALT)) |
                   (bda.held_keys & HELD_SYSRQ ? SYSRQ_IS_HELD : 0);
        __attribute__((fallthrough));
    case GET_SHIFTS:
        regs->al = bda.shift_flags;
        break;
    case REPEAT_RATE:
        if (regs->al == SET_RATE_AND_DELAY)
            ps2_tell_keyboard(PS2_SET_RATE, (regs->bh << DELAY_SHIFT | regs->bl) & RATE_AND_DELAY);
        break;
    case STORE_KEY:
        regs->al = !keyboard_store(regs->cx);
        break;
    case GET_ABILITIES:
        regs->al = ABILITIES;
        break;
    case GET_ID:
        regs->bx = ENHANCED_ID;
        break;
    default:
        name_unsupported(regs, KEYBOARD_VECTOR);
    }
}
