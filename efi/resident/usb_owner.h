/* Who drives the USB controllers. If the firmware and the payload both did, both would go wrong. */
#pragma once

enum usb_owner {
    USB_FIRMWARE,
    USB_UNREACHABLE, /* for the moment, as while a PCI scan measures its registers */
    USB_PAYLOAD,     /* for good */
};

/* Before the handoff: notes how the firmware runs each controller. */
void usb_owner_watch(void);

/* On each entry to the firmware, before any of its drivers runs. */
enum usb_owner usb_owner_check(void);

/* What the last check found. */
enum usb_owner usb_owner(void);
