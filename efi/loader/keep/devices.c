#include "loader/keep/devices.h"

#include "loader/firmware/console.h"
#include "loader/firmware/device_path.h"
#include "loader/firmware/pci.h"
#include "loader/keep/controllers.h"
#include "loader/keep/keyboards.h"
#include "resident/owners/kinds.h"
#include "resident/screen.h"
#include "text/bytes.h"
#include "uefi/protocols/scsi_io.h"
#include "uefi/protocols/usb_host.h"

#define MEDIA_RAM_DISK 0x09

static bool is_table_full;

static struct controller *keep(EFI_PCI_IO_PROTOCOL *pci, bool may_do_damage)
{
    struct controller *controller = pci ? controller_keep(pci, may_do_damage) : NULL;

    is_table_full |= pci && !controller;
    return controller;
}

static struct controller *keep_controller_of(const EFI_DEVICE_PATH *path, bool may_do_damage)
{
    return keep(protocol_along(&path, PCI_IO_GUID), may_do_damage);
}

/* Returns whether there is one. */
static bool keep_for_input(unsigned class)
{
    bool found = false;

    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);
        struct controller *controller =
            pci_is_of_class(pci, class) && pci_has_driver(handle) ? keep(pci, false) : NULL;

        if (controller) {
            found = controller->has_input = true;
            controller->usb = protocol_on(handle, USB_HOST_GUID);
        }
    }
    return found;
}

static void keep_for_drive(struct origin *origin)
{
    const EFI_DEVICE_PATH *path =
        device_path_of(origin->disk ? origin->disk : loaded_image->DeviceHandle);
    const ATAPI_DEVICE_PATH *on_ide =
        (const void *)device_path_find(path, MESSAGING_DEVICE_PATH, MSG_ATAPI_DP);

    origin->controller = keep_controller_of(path, true);
    if (origin->controller && on_ide)
        origin->controller->channels |= 1 << on_ide->PrimarySecondary;
    /* Some firmware calls an IDE disk SATA, and so does not tell its channel. */
    else if (origin->controller)
        origin->controller->channels = UINT8_MAX;
    origin->is_unwatched =
        !origin->controller && !device_path_find(path, MEDIA_DEVICE_PATH, MEDIA_RAM_DISK);
    if (origin->is_unwatched)
        announce("%s: its disk is on no PCI controller, so a driver of the payload's would go "
                 "unnoticed",
                 origin->name);
}

static void keep_for_input_devices(const struct hardware *hardware)
{
    static const EFI_GUID protocols[] = {EFI_SIMPLE_TEXT_INPUT_PROTOCOL_GUID,
                                         EFI_SIMPLE_POINTER_PROTOCOL_GUID,
                                         EFI_ABSOLUTE_POINTER_PROTOCOL_GUID};

    for (size_t i = 0; i < COUNT_OF(protocols); i++) {
        FOR_EACH_HANDLE (handle, protocols[i]) {
            const EFI_DEVICE_PATH *path = device_path_of(handle);
            if (!path || keyboards_bios_reads(path, hardware))
                continue;

            struct controller *controller = keep_controller_of(path, false);
            if (controller)
                controller->has_input = true;
            else /* a guess at a driver whose path does not name its bus */
                keep_for_input(PCI_CLASS_OTHER_SERIAL_BUS);
        }
    }
}

static void keep_for_display(void)
{
    const EFI_GUID graphics_output = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;

    FOR_EACH_HANDLE (handle, graphics_output)
        if (protocol_on(handle, graphics_output) == screen.blt_only)
            screen.blt_controller = keep_controller_of(device_path_of(handle), false);
}

/* EDK II's SCSI drivers can crash when they are stopped. Left alone, they touch nothing. */
static void keep_for_scsi(void)
{
    FOR_EACH_HANDLE (handle, SCSI_IO_GUID)
        keep_controller_of(device_path_of(handle), false);
}

static void list_owners(void)
{
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);
        const struct controller *kept = controller_find(pci);
        uint32_t id = function_config(pci, PCI_REGISTER_ID);
        unsigned place = pci_place_of(pci);

        detail("device " PCI_PLACE_FORMAT " %04x:%04x, class %06x: the %s", PCI_PLACE_PARTS(place),
               (uint16_t)id, id >> 16, function_class(pci),
               !kept                      ? "payload's"
               : kept->kind == &shut_kind ? "firmware's, and switched off between calls"
                                          : "firmware's");
    }
}

bool devices_divide(struct plan *plan, struct problem *problem)
{
    struct hardware *hardware = &plan->machine.hardware;

    if (plan->keep_firmware) {
        for (struct origin *each = plan->launch.origins; each < plan->launch.origins + DRIVE_SLOTS;
             each++)
            if (each->disk || each->file)
                keep_for_drive(each);
        if (keep_for_input(PCI_CLASS_USB) && !hardware->firmware_keys)
            hardware->firmware_keys = FIRMWARE_KEYS_MAY_COME;
        keep_for_input_devices(hardware);
        keep_for_display();
        keep_for_scsi();
    }
    if (plan->settings.verbose)
        list_owners();
    return !is_table_full ||
           refuse(problem, "the firmware is needed for more than %d controllers", MAX_CONTROLLERS);
}

/* To stop a bridge's driver would remove what is behind it, and a display's may blank it. */
static bool is_to_be_stopped(EFI_HANDLE handle, EFI_PCI_IO_PROTOCOL *pci)
{
    return pci && !controller_find(pci) && !pci_is_of_class(pci, PCI_CLASS_BRIDGE) &&
           !pci_is_of_class(pci, PCI_CLASS_DISPLAY) && pci_has_driver(handle);
}

static void stop_driver(EFI_HANDLE handle, EFI_PCI_IO_PROTOCOL *pci)
{
    struct controller device = controller_describe(pci, false);
    uint16_t command = function_command(pci);

    /* Its status tells little: iPXE's card is free after an error. */
    boot_services->DisconnectController(handle, NULL, NULL);
    /* A driver that stops turns its device off. A BIOS leaves it on. */
    function_set_command(pci, command & ~PCI_COMMAND_BUS_MASTER);
    if (device.kind == &ahci_kind)
        ahci_stop_receiving(&device);
    function_set_command(pci, command);
    if (pci_has_driver(handle)) {
        announce("the firmware will not let go of the device at " PCI_PLACE_FORMAT,
                 PCI_PLACE_PARTS(device.place));
        keep(pci, pci_is_of_class(pci, PCI_CLASS_NETWORK));
    }
}

void devices_take_from_firmware(void)
{
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);
        void *held;

        if (is_to_be_stopped(handle, pci))
            stop_driver(handle, pci);
        /* While we hold it, no driver can start on it. */
        if (pci && !controller_find(pci))
            boot_services->OpenProtocol(handle, &PCI_IO_GUID, &held, image_handle, handle,
                                        EFI_OPEN_PROTOCOL_BY_DRIVER);
    }
}
