/*
 * The firmware's bus driver deals with hubs and ports. It frees a device's protocol when the device
 * is unplugged, but first stops whichever driver has opened it. That is why this is one.
 */
#include "resident/input/firmware/usb_hid.h"

#include "resident/chips/stopwatch.h"
#include "resident/input/hid.h"
#include "text/bytes.h"
#include "uefi/firmware.h"
#include "uefi/protocols/usb_io.h"

#define MAX_DEVICES          16
#define REQUEST_MILLISECONDS 100
#define RETRY_MICROSECONDS   250000
#define UNKNOWN_LAMPS        0xff

#define TO_HID_INTERFACE 0x21
#define SET_REPORT       0x09
#define OUTPUT_REPORT    0x200
#define SET_IDLE         0x0a
#define ONLY_CHANGES     0
#define SET_PROTOCOL     0x0b
#define BOOT_PROTOCOL    0

struct device {
    struct usb_io *io; /* NULL in a free entry */
    EFI_HANDLE handle;
    struct usb_interface interface;
    struct usb_endpoint endpoint;
    struct input_source source;
    uint8_t lamps;
    uint32_t errors, started_at;
};

static EFI_GUID usb_io_guid = USB_IO_GUID;
static struct device devices[MAX_DEVICES];
static EFI_DRIVER_BINDING_PROTOCOL driver;
static volatile bool has_arrivals;

static EFIAPI EFI_STATUS on_report(void *report, UINTN size, void *context, UINT32 errors)
{
    struct device *device = context;

    device->errors |= errors;
    if (errors)
        source_let_go(&device->source);
    else if (report && device->io && device->interface.protocol == USB_PROTOCOL_KEYBOARD)
        hid_take_keyboard(&device->source, report, size);
    else if (report && device->io)
        hid_take_mouse(&device->source, report, size);
    return EFI_SUCCESS;
}

/* Many devices refuse one request or another, and work all the same. */
static void ask(struct device *device, struct usb_request request, void *data)
{
    UINT32 errors;

    device->io->control_transfer(device->io, &request, data ? USB_DATA_OUT : USB_NO_DATA,
                                 REQUEST_MILLISECONDS, data, request.length, &errors);
}

static void ask_hid(struct device *device, uint8_t request, uint16_t value, uint8_t *byte)
{
    ask(device,
        (struct usb_request){TO_HID_INTERFACE, request, value, device->interface.number, !!byte},
        byte);
}

static void set_listening(struct device *device, bool on)
{
    const struct usb_endpoint *endpoint = &device->endpoint;

    device->errors = 0;
    device->started_at = microseconds();
    if (EFI_ERROR(device->io->async_interrupt_transfer(device->io, endpoint->address, on,
                                                       endpoint->interval ? endpoint->interval : 1,
                                                       endpoint->packet_size, on_report, device)))
        device->errors = ~USB_ERROR_STALL;
}

static EFIAPI EFI_STATUS stop(EFI_DRIVER_BINDING_PROTOCOL *self, EFI_HANDLE handle,
                              __attribute__((unused)) UINTN child_count,
                              __attribute__((unused)) EFI_HANDLE *children)
{
    for (struct device *device = devices; device < devices + MAX_DEVICES; device++) {
        if (!device->io || device->handle != handle)
            continue;
        set_listening(device, false);
        device->io = NULL;

        /* Another device's report must not come between. */
        EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
        source_let_go(&device->source);
        boot_services->RestoreTPL(level);
    }
    return boot_services->CloseProtocol(handle, &usb_io_guid, self->DriverBindingHandle, handle);
}

/* It takes devices itself, since firmware may give a driver of its own the first choice. */
static EFIAPI EFI_STATUS decline(__attribute__((unused)) EFI_DRIVER_BINDING_PROTOCOL *self,
                                 __attribute__((unused)) EFI_HANDLE handle,
                                 __attribute__((unused)) EFI_DEVICE_PATH *rest)
{
    return EFI_UNSUPPORTED;
}

static bool has_boot_reports(struct usb_io *io, struct device *device)
{
    struct usb_interface *interface = &device->interface;
    struct usb_endpoint *endpoint = &device->endpoint;

    if (!io || EFI_ERROR(io->get_interface(io, interface)) || interface->class != USB_CLASS_HID ||
        interface->subclass != USB_SUBCLASS_BOOT ||
        (interface->protocol != USB_PROTOCOL_KEYBOARD && interface->protocol != USB_PROTOCOL_MOUSE))
        return false;
    for (unsigned i = 0; i < interface->endpoint_count; i++)
        if (!EFI_ERROR(io->get_endpoint(io, i, endpoint)) && endpoint->address & USB_ENDPOINT_IN &&
            (endpoint->attributes & USB_ENDPOINT_KIND) == USB_ENDPOINT_INTERRUPT)
            return true;
    return false;
}

/* To open it exclusively stops the firmware's driver. If that refuses, text input has the keys. */
static void take_over(EFI_HANDLE handle)
{
    struct device *device = devices;
    void *io = protocol_on(handle, usb_io_guid);

    while (device < devices + MAX_DEVICES && device->io)
        device++;
    if (device == devices + MAX_DEVICES || !has_boot_reports(io, device) ||
        EFI_ERROR(boot_services->OpenProtocol(
            handle, &usb_io_guid, &io, driver.DriverBindingHandle, handle,
            EFI_OPEN_PROTOCOL_BY_DRIVER | EFI_OPEN_PROTOCOL_EXCLUSIVE)))
        return;
    device->io = io;
    device->handle = handle;
    device->lamps = UNKNOWN_LAMPS;
    ask_hid(device, SET_PROTOCOL, BOOT_PROTOCOL, NULL);
    ask_hid(device, SET_IDLE, ONLY_CHANGES, NULL);
    set_listening(device, true);
}

static void tend(struct device *device, uint8_t lamps)
{
    if (device->errors && microseconds() - device->started_at > RETRY_MICROSECONDS) {
        bool is_halted = device->errors & USB_ERROR_STALL;

        set_listening(device, false);
        if (is_halted)
            ask(device, USB_CLEAR_HALT(device->endpoint.address), NULL);
        set_listening(device, true);
    }
    if (device->interface.protocol == USB_PROTOCOL_KEYBOARD && device->lamps != lamps) {
        uint8_t report = hid_lamps(lamps);

        device->lamps = lamps;
        ask_hid(device, SET_REPORT, OUTPUT_REPORT, &report);
    }
}

void usb_hid_tend(uint8_t lamps)
{
    /* The bus driver's own level, so no device goes away meanwhile. */
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);

    if (has_arrivals) {
        has_arrivals = false;
        FOR_EACH_HANDLE (handle, usb_io_guid)
            take_over(handle);
    }
    for (struct device *device = devices; device < devices + MAX_DEVICES; device++)
        if (device->io)
            tend(device, lamps);
    boot_services->RestoreTPL(level);
}

static EFIAPI void on_arrival(__attribute__((unused)) EFI_EVENT event,
                              __attribute__((unused)) void *context)
{
    has_arrivals = true;
}

void usb_hid_connect(struct input_events *events)
{
    EFI_GUID binding_guid = EFI_DRIVER_BINDING_PROTOCOL_GUID;
    EFI_EVENT arrival;
    void *registration;

    for (size_t i = 0; i < COUNT_OF(devices); i++)
        devices[i].source.events = events;
    driver = (EFI_DRIVER_BINDING_PROTOCOL){decline, decline, stop, .ImageHandle = image_handle};
    has_arrivals = !EFI_ERROR(boot_services->InstallProtocolInterface(
        &driver.DriverBindingHandle, &binding_guid, EFI_NATIVE_INTERFACE, &driver));
    if (has_arrivals && !EFI_ERROR(boot_services->CreateEvent(EVT_NOTIFY_SIGNAL, TPL_CALLBACK,
                                                              on_arrival, NULL, &arrival)))
        boot_services->RegisterProtocolNotify(&usb_io_guid, arrival, &registration);
}

void usb_hid_let_go(void)
{
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        source_let_go(&devices[i].source);
}
