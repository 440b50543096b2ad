/* A UEFI driver for USB keyboards and mice, which takes the place of the firmware's own. */
#pragma once

#include "resident/input/events.h"

/* Reports then arrive in the firmware's timer events, so during any call into it. */
void usb_hid_connect(struct input_events *events);

/* In the firmware: takes over what has been plugged in, restarts what failed, sets the lamps. */
void usb_hid_tend(uint8_t lamps);

/* Releases all keys and buttons. It does not call the firmware. */
void usb_hid_let_go(void);
