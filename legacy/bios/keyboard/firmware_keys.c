/* The keyboards that only the firmware's drivers can read. */
#include "frame/clock.h"
#include "frame/overlay.h"
#include "frame/service.h"
#include "frame/upcall.h"
#include "keyboard/keyboard.h"
#include "mouse/mouse.h"
#include "report/report.h"

/* A USB keyboard reports every 8 to 10 ms. */
#define KEY_POLL_MICROSECONDS 5000

void keyboard_take_from_firmware(void)
{
    /* A program's keyboard hook or mouse handler runs in here, and may let the timer in. */
    static bool is_taking;

    if (!handoff.hardware.firmware_keys || is_taking)
        return;
    is_taking = true;
    while (keyboard_has_room()) {
        uint32_t byte = upcall(UPCALL_READ_KEY, 0);

        if (byte == UPCALL_IMPOSSIBLE && handoff.hardware.firmware_keys == FIRMWARE_KEYS_PRESENT &&
            overlays_are_in_reach())
            report_limit(LIMIT_V86_KEYBOARD);
        if (!byte || byte == UPCALL_IMPOSSIBLE)
            break;
        keyboard_take_scancode(byte);
    }
    mouse_take_from_firmware();
    is_taking = false;
}

void keyboard_poll_firmware(void)
{
    static uint32_t last_poll;

    if (handoff.hardware.firmware_keys &&
        clock_microseconds() - last_poll >= KEY_POLL_MICROSECONDS) {
        keyboard_take_from_firmware();
        last_poll = clock_microseconds();
    }
}
