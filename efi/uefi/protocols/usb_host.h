/* The UEFI specification's USB2 Host Controller protocol, as far as it is needed. */
#pragma once

#include <efi.h>

#define USB_HOST_GUID \
    ((EFI_GUID){0x3e745226, 0x9818, 0x45b6, {0xa2, 0xac, 0xd7, 0xcd, 0x0e, 0x8b, 0xa2, 0xbc}})

#define USB_ERROR_TIMEOUT 0x40

struct usb_host;

typedef EFI_STATUS EFIAPI usb_host_transfer(struct usb_host *self, UINT8 device, UINT8 endpoint,
                                            UINT8 speed, UINTN packet_size, UINT8 buffer_count,
                                            void **buffers, UINTN *size, UINT8 *toggle,
                                            UINTN milliseconds, void *translator, UINT32 *errors);

struct usb_host {
    void *get_capability, *reset, *get_state, *set_state, *control_transfer;
    usb_host_transfer *bulk_transfer;
};
