#include "loader/keep/keyboards.h"

#include "loader/firmware/console.h"
#include "loader/firmware/device_path.h"
#include "loader/firmware/pci.h"
#include "resident/input/firmware/input.h"
#include "uefi/protocols/usb_io.h"

/* Plug and Play IDs, as PNP03xx and PNP0Fxx. */
#define PNP_KEYBOARDS   0x0300
#define PNP_MICE        0x0f00
#define PNP_FAMILY_MASK 0xff00ffff

static const EFI_GUID text_input = EFI_SIMPLE_TEXT_INPUT_PROTOCOL_GUID;

static bool is_in_family(const EFI_DEVICE_PATH *path, uint32_t family)
{
    for (; (path = device_path_find(path, ACPI_DEVICE_PATH, ACPI_DP));
         path = NextDevicePathNode(path))
        if ((((const ACPI_HID_DEVICE_PATH *)path)->HID & PNP_FAMILY_MASK) == EISA_PNP_ID(family))
            return true;
    return false;
}

static bool is_ps2(const EFI_DEVICE_PATH *path)
{
    return is_in_family(path, PNP_KEYBOARDS) || is_in_family(path, PNP_MICE);
}

static bool is_serial(const EFI_DEVICE_PATH *path)
{
    return device_path_find(path, MESSAGING_DEVICE_PATH, MSG_UART_DP);
}

bool keyboards_bios_reads(const EFI_DEVICE_PATH *path, const struct hardware *hardware)
{
    return is_ps2(path) || (is_serial(path) && hardware->serial_port);
}

static bool is_other(const EFI_DEVICE_PATH *path)
{
    return path && !is_serial(path) && !is_ps2(path);
}

static bool has_keyboard(bool (*matches)(const EFI_DEVICE_PATH *))
{
    FOR_EACH_HANDLE (handle, text_input)
        if (matches(device_path_of(handle)))
            return true;
    return false;
}

/* The bus driver lists every device, also one for which it has started no driver. */
static void connect_usb_keyboards(void)
{
    const EFI_GUID usb_io = USB_IO_GUID;

    FOR_EACH_HANDLE (handle, usb_io) {
        struct usb_io *io = protocol_on(handle, usb_io);
        struct usb_interface its;

        if (!protocol_on(handle, text_input) && io && !EFI_ERROR(io->get_interface(io, &its)) &&
            its.class == USB_CLASS_HID && its.protocol == USB_PROTOCOL_KEYBOARD)
            boot_services->ConnectController(handle, NULL, NULL, TRUE);
    }
}

/* Some firmware connects its keyboards when it is first asked for a key. No key is lost to this. */
static void ask_for_a_key(void)
{
    SIMPLE_INPUT_INTERFACE *console = system_table->ConIn;
    EFI_INPUT_KEY key;

    if (console && boot_services->CheckEvent(console->WaitForKey) == EFI_NOT_READY)
        console->ReadKeyStroke(console, &key);
}

void keyboards_describe(void)
{
    FOR_EACH_HANDLE (handle, text_input) {
        const EFI_DEVICE_PATH *path = device_path_of(handle);

        if (path && !is_serial(path))
            detail("keyboard: %s", is_ps2(path) ? "PS/2" : device_path_bus(path));
    }
}

/* A "fast boot" setting may have left every keyboard for later, or USB, or all but the stick. */
enum firmware_keys keyboards_find(const struct hardware *hardware)
{
    if (!has_keyboard(is_other))
        ask_for_a_key();

    bool has_none = !has_keyboard(is_other) && !(hardware->has_8042 && has_keyboard(is_ps2));
    pci_connect_drivers(PCI_CLASS_USB, has_none ? PCI_ALL : PCI_DRIVERLESS);
    connect_usb_keyboards();
    return has_keyboard(is_other) ? FIRMWARE_KEYS_PRESENT : FIRMWARE_KEYS_NONE;
}

/* Returns false if a driver would not let go. */
static bool disconnect(EFI_GUID protocol, bool (*matches)(const EFI_DEVICE_PATH *))
{
    bool all = true;

    FOR_EACH_HANDLE (handle, protocol)
        if (matches(device_path_of(handle)))
            all &= !EFI_ERROR(boot_services->DisconnectController(handle, NULL, NULL));
    return all;
}

void keyboards_share(struct hardware *hardware)
{
    if (hardware->serial_port && !disconnect((EFI_GUID)EFI_SERIAL_IO_PROTOCOL_GUID, is_serial))
        hardware->firmware_keys = FIRMWARE_KEYS_PRESENT;

    disconnect((EFI_GUID)EFI_SIMPLE_POINTER_PROTOCOL_GUID, is_ps2);
    disconnect((EFI_GUID)EFI_ABSOLUTE_POINTER_PROTOCOL_GUID, is_ps2);
    if (!disconnect(text_input, is_ps2)) {
        announce("the firmware keeps the PS/2 keyboard: programs that read its ports get no keys");
        hardware->has_8042 = false;
    }
    /* Without an 8042, a keyboard that is plugged in later is the only kind there can be. */
    if (!hardware->has_8042)
        hardware->firmware_keys = FIRMWARE_KEYS_PRESENT;
    input_connect();
}
