#include "background.h"

#include <contract/upcall.h>
#include <hw/pit.h>

#include "bios.h"
#include "keyboard/keyboard.h"
#include "memory.h"
#include "refresh.h"
#include "report.h"
#include "time/clock.h"

/* A USB keyboard reports every 8 to 10 ms. */
#define KEY_POLL_MICROSECONDS 5000
/* An upcall this long may have delayed a tick; one as long as a tick may have swallowed one. */
#define LONG_UPCALL (BIOS_TICK_MICROSECONDS / 8)

static uint32_t tick_was_due;
static bool had_long_upcall;

void background_note_upcall(uint32_t microseconds)
{
    had_long_upcall |= microseconds > LONG_UPCALL;
}

/* The 8259 remembers one request, however many the timer made while interrupts were off. */
static void make_up_lost_ticks(void)
{
    uint32_t now = clock_microseconds();
    uint32_t periods = (now - tick_was_due) / BIOS_TICK_MICROSECONDS;

    if (had_long_upcall && periods && tick_was_due) {
        bda.ticks += periods - 1;
        tick_was_due += periods * BIOS_TICK_MICROSECONDS;
    } else {
        tick_was_due = now;
    }
    had_long_upcall = false;
}

static void take_firmware_keys(void)
{
    /* A program's keyboard hook runs in here, and may let the timer in. */
    static bool is_taking;

    if (is_taking)
        return;
    is_taking = true;
    while (keyboard_has_room()) {
        uint32_t byte = upcall(UPCALL_READ_KEY, 0);

        if (byte == UPCALL_IMPOSSIBLE)
            report_limit(LIMIT_V86_KEYBOARD);
        if (!byte || byte == UPCALL_IMPOSSIBLE)
            break;
        keyboard_take_scancode(byte);
    }
    is_taking = false;
}

void background_tick(void)
{
    make_up_lost_ticks();
    if (handoff.hardware.firmware_keys)
        take_firmware_keys();
    refresh_on_tick();
}

void background_poll(void)
{
    static uint32_t last_poll;

    refresh_if_behind();
    if (handoff.hardware.firmware_keys &&
        clock_microseconds() - last_poll >= KEY_POLL_MICROSECONDS) {
        take_firmware_keys();
        last_poll = clock_microseconds();
    }
}
