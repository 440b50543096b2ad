#include "resident/input/firmware/input.h"

#include "resident/firmware.h"
#include "resident/input/firmware/console.h"
#include "resident/input/firmware/usb_hid.h"

struct input_events input_events;

static bool is_connected;

void input_connect(void)
{
    usb_hid_connect(&input_events);
    console_input_connect(&input_events);
    is_connected = true;
}

bool input_poll(uint8_t lamps)
{
    if (!is_connected)
        return false;

    firmware_enter(NULL);
    enum owner owner = owner_of_polled();
    if (owner == OWNED_BY_FIRMWARE) {
        console_input_read();
        usb_hid_tend(lamps);
    }
    firmware_leave();

    if (owner == OWNED_BY_FIRMWARE)
        console_input_tell(lamps & LAMP_CAPS);
    if (owner > OWNED_BY_UNKNOWN) {
        usb_hid_let_go();
        console_input_let_go();
        is_connected = false;
    }
    return is_connected;
}
