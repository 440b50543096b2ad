/* Stages that give OVMF kinds of disk and of controller that it lacks. */
#include "loader/firmware/device_path.h"
#include "loader/firmware/pci.h"
#include "stages.h"
#include "text/bytes.h"
#include "time_units.h"
#include "uefi/protocols/usb_host.h"
#include "uefi/protocols/usb_io.h"

#define RAID_PLACE (0x11 * PCI_FUNCTIONS)
#define RAID_CLASS 0x01040000

static EFI_PCI_IO_PROTOCOL_CONFIG real_read;

static EFIAPI EFI_STATUS read_as_raid(EFI_PCI_IO_PROTOCOL *pci, EFI_PCI_IO_PROTOCOL_WIDTH width,
                                      UINT32 offset, UINTN count, void *to)
{
    EFI_STATUS status = real_read(pci, width, offset, count, to);

    if (offset == PCI_REGISTER_CLASS && width == EfiPciIoWidthUint32)
        *(uint32_t *)to = RAID_CLASS;
    return status;
}

/* The AHCI controller in slot 11h passes for one whose registers nobody knows. */
void stage_raid(void)
{
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);

        if (pci_place_of(pci) == RAID_PLACE) {
            boot_services->ConnectController(handle, NULL, NULL, TRUE);
            real_read = pci->Pci.Read;
            pci->Pci.Read = read_as_raid;
        }
    }
}

/* An SD host controller's driver, for QEMU's: it answers at once, and has a card of 2 MiB. */

#define CARD_SECTORS       4096
#define BLOCK              512
#define PATH_ROOM_FOR_CARD 64

enum sd_register {
    BLOCK_SIZE = 0x04,
    ARGUMENT = 0x08,
    MODE_AND_COMMAND = 0x0c,
    RESPONSE = 0x10,
    DATA = 0x20,
    PRESENT_STATE = 0x24,
    HOST_AND_POWER = 0x28,
    CLOCK = 0x2c,
};

#define HAS_RESPONSE  0x020000
#define HAS_DATA      0x200000
#define CARD_TO_HOST  0x000010
#define CARD_INSERTED 0x010000
#define POWER_3_3_V   0x0f00
#define CLOCKS_ON     0x05
#define ANY_VOLTAGE   0xff8000

enum sd_command {
    ALL_SEND_CID = 2,
    SEND_RELATIVE_ADDR = 3,
    SELECT_CARD = 7,
    READ_SINGLE_BLOCK = 17,
    WRITE_BLOCK = 24,
    SD_SEND_OP_COND = 41,
    APP_CMD = 55,
};

static EFI_PCI_IO_PROTOCOL *host;

static uint32_t get(enum sd_register which)
{
    uint32_t value = 0;

    host->Mem.Read(host, EfiPciIoWidthUint32, 0, which, 1, &value);
    return value;
}

static void set(enum sd_register which, uint32_t value)
{
    host->Mem.Write(host, EfiPciIoWidthUint32, 0, which, 1, &value);
}

static uint32_t command(enum sd_command index, uint32_t argument, uint32_t mode)
{
    set(ARGUMENT, argument);
    set(MODE_AND_COMMAND, index << 24 | HAS_RESPONSE | mode);
    return get(RESPONSE);
}

static EFI_STATUS move(bool is_write, EFI_LBA sector, UINTN size, uint32_t *words)
{
    if (!(get(PRESENT_STATE) & CARD_INSERTED))
        return EFI_NO_MEDIA;
    for (; size; size -= BLOCK, sector++) {
        set(BLOCK_SIZE, 1 << 16 | BLOCK);
        command(is_write ? WRITE_BLOCK : READ_SINGLE_BLOCK, sector * BLOCK,
                is_write ? HAS_DATA : HAS_DATA | CARD_TO_HOST);
        for (unsigned left = BLOCK / sizeof(*words); left; left--, words++)
            is_write ? set(DATA, *words) : (void)(*words = get(DATA));
    }
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS read_card(__attribute__((unused)) EFI_BLOCK_IO *self,
                                   __attribute__((unused)) UINT32 media, EFI_LBA sector, UINTN size,
                                   void *to)
{
    return move(false, sector, size, to);
}

static EFIAPI EFI_STATUS write_card(__attribute__((unused)) EFI_BLOCK_IO *self,
                                    __attribute__((unused)) UINT32 media, EFI_LBA sector,
                                    UINTN size, void *from)
{
    return move(true, sector, size, from);
}

static EFIAPI EFI_STATUS flush_card(__attribute__((unused)) EFI_BLOCK_IO *self)
{
    return EFI_SUCCESS;
}

static void install_card(const EFI_DEVICE_PATH *controller)
{
    static const uint8_t last_nodes[] = {
        MESSAGING_DEVICE_PATH,          NODE_SD, 5, 0, 0, END_DEVICE_PATH_TYPE,
        END_ENTIRE_DEVICE_PATH_SUBTYPE, 4,       0};
    static EFI_BLOCK_IO_MEDIA media = {
        .MediaPresent = TRUE, .BlockSize = BLOCK, .LastBlock = CARD_SECTORS - 1};
    static EFI_BLOCK_IO card = {.Media = &media,
                                .ReadBlocks = read_card,
                                .WriteBlocks = write_card,
                                .FlushBlocks = flush_card};
    static uint8_t path[PATH_ROOM_FOR_CARD];
    const EFI_DEVICE_PATH *end = controller;
    EFI_HANDLE handle = NULL;

    while (!IsDevicePathEnd(end))
        end = NextDevicePathNode(end);

    size_t size = (const char *)end - (const char *)controller;
    memcpy(path, controller, size);
    memcpy(path + size, last_nodes, sizeof(last_nodes));
    boot_services->InstallMultipleProtocolInterfaces(
        &handle, &(EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID, path,
        &(EFI_GUID)EFI_BLOCK_IO_PROTOCOL_GUID, &card, NULL);
}

void stage_sd(void)
{
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        if (!pci_is_of_class(protocol_on(handle, PCI_IO_GUID), PCI_CLASS_SD_HOST))
            continue;
        host = protocol_on(handle, PCI_IO_GUID);
        function_set_command(host, PCI_COMMAND_MEMORY);
        set(HOST_AND_POWER, POWER_3_3_V);
        set(CLOCK, CLOCKS_ON);
        command(APP_CMD, 0, 0);
        command(SD_SEND_OP_COND, ANY_VOLTAGE, 0);
        command(ALL_SEND_CID, 0, 0);
        command(SELECT_CARD, command(SEND_RELATIVE_ADDR, 0, 0) & ~UINT16_MAX, 0);
        install_card(device_path_of(handle));
    }
}

#define CHEAP_STICK_PLACE (0x0e * PCI_FUNCTIONS)
#define CBW_SIZE          31
#define CBW_COMMAND       15
#define SYNCHRONIZE_CACHE 0x35
#define UNKNOWN_COMMAND   0x3d

static EFI_STATUS(EFIAPI *real_transfer)(struct usb_io *, UINT8, void *, UINTN *, UINTN, UINT32 *);

static EFIAPI EFI_STATUS transfer_without_flush(struct usb_io *self, UINT8 endpoint, void *data,
                                                UINTN *size, UINTN milliseconds, UINT32 *errors)
{
    uint8_t *command = (uint8_t *)data + CBW_COMMAND;

    if (*size == CBW_SIZE && *command == SYNCHRONIZE_CACHE)
        *command = UNKNOWN_COMMAND;
    return real_transfer(self, endpoint, data, size, milliseconds, errors);
}

/* The stick on the controller in slot 0Eh refuses it, as cheap ones do. */
void stage_no_flush_command(void)
{
    pci_connect_drivers(PCI_CLASS_USB, PCI_ALL);
    FOR_EACH_HANDLE (handle, (EFI_GUID)USB_IO_GUID) {
        struct usb_io *io = protocol_on(handle, (EFI_GUID)USB_IO_GUID);
        const EFI_DEVICE_PATH *path = device_path_of(handle);

        if (pci_place_of(protocol_along(&path, PCI_IO_GUID)) == CHEAP_STICK_PLACE) {
            real_transfer = io->bulk_transfer;
            io->bulk_transfer = transfer_without_flush;
        }
    }
}

#define WANTS_SILENCE 0x53

static usb_host_transfer *real_host_transfer;

static EFIAPI EFI_STATUS transfer_or_wait(struct usb_host *self, UINT8 device, UINT8 endpoint,
                                          UINT8 speed, UINTN packet_size, UINT8 buffer_count,
                                          void **buffers, UINTN *size, UINT8 *toggle,
                                          UINTN milliseconds, void *translator, UINT32 *errors)
{
    if (inb(CUE) != WANTS_SILENCE)
        return real_host_transfer(self, device, endpoint, speed, packet_size, buffer_count, buffers,
                                  size, toggle, milliseconds, translator, errors);
    boot_services->Stall(milliseconds * (MICROSECONDS_PER_SECOND / 1000));
    *errors = USB_ERROR_TIMEOUT;
    return EFI_TIMEOUT;
}

/* On cue, each transfer to a stick takes its whole timeout. QEMU cannot stall one by itself. */
void stage_silent_stick(void)
{
    struct usb_host *host = protocol_anywhere(USB_HOST_GUID);

    real_host_transfer = host->bulk_transfer;
    host->bulk_transfer = transfer_or_wait;
}
