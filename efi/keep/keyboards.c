#include "keep/keyboards.h"

#include "firmware/console.h"
#include "firmware/device_path.h"
#include "firmware/pci.h"
#include "resident/input/firmware/input.h"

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

static bool has_other_keyboard(void)
{
    bool found = false;

    FOR_EACH_HANDLE (handle, text_input) {
        const EFI_DEVICE_PATH *path = device_path_of(handle);

        found |= path && !is_serial(path) && !is_ps2(path);
    }
    return found;
}

void keyboards_describe(void)
{
    FOR_EACH_HANDLE (handle, text_input) {
        const EFI_DEVICE_PATH *path = device_path_of(handle);

        if (path && !is_serial(path))
            detail("keyboard: %s", is_ps2(path) ? "PS/2" : device_path_bus(path));
    }
}

bool keyboards_need_firmware(const struct hardware *hardware)
{
    /* A "fast boot" setting may have left USB for later, or all of it but the stick. */
    if (!hardware->has_8042)
        pci_connect_drivers(PCI_CLASS_SERIAL_BUS, PCI_SUBCLASS_USB,
                            has_other_keyboard() ? PCI_DRIVERLESS : PCI_ALL);
    return has_other_keyboard();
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
        hardware->firmware_keys = true;

    disconnect((EFI_GUID)EFI_SIMPLE_POINTER_PROTOCOL_GUID, is_ps2);
    disconnect((EFI_GUID)EFI_ABSOLUTE_POINTER_PROTOCOL_GUID, is_ps2);
    if (!disconnect(text_input, is_ps2)) {
        announce("the firmware keeps the PS/2 keyboard: programs that read its ports get no keys");
        hardware->has_8042 = false;
    }
    /* Without an 8042, a keyboard that is plugged in later is the only kind there can be. */
    hardware->firmware_keys |= !hardware->has_8042;
    input_connect();
}
