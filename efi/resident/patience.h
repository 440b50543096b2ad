/*
 * A way out of a driver that waits for ever. Some have no timeout, as EDK II's for virtio, and the
 * others' never run out while the firmware's timer events are stopped.
 */
#pragma once

#include <stdbool.h>

#include "uefi/protocols/usb_host.h"

/*
 * In the firmware. Returns false if the function was given up, in which case its device must be
 * stopped, and its driver never called again. The task priority level may then be left raised.
 * `usb` is the device's host controller, or NULL.
 */
bool patience_call(void (*function)(void *), void *argument, struct usb_host *usb);

/* From a timer interrupt, after its EOI. It does not return if the time is up. */
void patience_check(void);
