/* The UEFI specification's USB I/O protocol, as far as it is needed. gnu-efi lacks it. */
#pragma once

#include <efi.h>

#define USB_IO_GUID                                        \
    {                                                      \
        0x2b2f68d6, 0x0cd2, 0x44cf,                        \
        {                                                  \
            0x8e, 0x8b, 0xbb, 0xa2, 0x0b, 0x1b, 0x5b, 0x75 \
        }                                                  \
    }

#define USB_ERROR_STALL 0x02

enum usb_direction {
    USB_DATA_IN,
    USB_DATA_OUT,
    USB_NO_DATA,
};

/* These four are chapter 9 of the USB specification. */
struct usb_request {
    uint8_t type, request;
    uint16_t value, index, length;
};

struct usb_device {
    uint8_t length, type;
    uint16_t usb_version;
    uint8_t class, subclass, protocol, packet_size;
    uint16_t vendor, product, version;
    uint8_t vendor_name, product_name, serial_number, configuration_count;
};

struct usb_interface {
    uint8_t length, type, number, alternate, endpoint_count, class, subclass, protocol, name;
};

struct __attribute__((packed)) usb_endpoint {
    uint8_t length, type, address, attributes;
    uint16_t packet_size;
    uint8_t interval;
};

#define USB_ENDPOINT_IN        0x80
#define USB_ENDPOINT_KIND      0x03
#define USB_ENDPOINT_BULK      0x02
#define USB_ENDPOINT_INTERRUPT 0x03

#define USB_CLASS_HID         3
#define USB_SUBCLASS_BOOT     1
#define USB_PROTOCOL_KEYBOARD 1
#define USB_PROTOCOL_MOUSE    2

/* CLEAR_FEATURE(ENDPOINT_HALT) */
#define USB_CLEAR_HALT(endpoint) ((struct usb_request){0x02, 0x01, .index = (endpoint)})

typedef EFI_STATUS(EFIAPI *usb_callback)(void *data, UINTN size, void *context, UINT32 errors);

struct usb_io {
    EFI_STATUS(EFIAPI *control_transfer)
    (struct usb_io *self, struct usb_request *request, enum usb_direction direction,
     UINT32 milliseconds, void *data, UINTN size, UINT32 *errors);
    EFI_STATUS(EFIAPI *bulk_transfer)
    (struct usb_io *self, UINT8 endpoint, void *data, UINTN *size, UINTN milliseconds,
     UINT32 *errors);
    EFI_STATUS(EFIAPI *async_interrupt_transfer)
    (struct usb_io *self, UINT8 endpoint, BOOLEAN is_new, UINTN interval, UINTN size,
     usb_callback callback, void *context);
    void *sync_interrupt_transfer, *isochronous_transfer, *async_isochronous_transfer;
    EFI_STATUS(EFIAPI *get_device)(struct usb_io *self, struct usb_device *device);
    void *get_config_descriptor;
    EFI_STATUS(EFIAPI *get_interface)(struct usb_io *self, struct usb_interface *interface);
    EFI_STATUS(EFIAPI *get_endpoint)
    (struct usb_io *self, UINT8 index, struct usb_endpoint *endpoint);
    EFI_STATUS(EFIAPI *get_string)
    (struct usb_io *self, UINT16 language, UINT8 index, CHAR16 **text);
    EFI_STATUS(EFIAPI *get_languages)(struct usb_io *self, UINT16 **languages, UINT16 *size);
};
