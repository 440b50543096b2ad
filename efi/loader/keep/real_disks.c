#include "loader/keep/real_disks.h"

#include <hw/memory_map.h>

#include "loader/firmware/allocate.h"
#include "loader/firmware/device_path.h"
#include "loader/firmware/pci.h"
#include "resident/disks/cache.h"
#include "text/bytes.h"
#include "text/format.h"
#include "text/unicode.h"
#include "time_units.h"
#include "uefi/protocols/disk_info.h"
#include "uefi/protocols/nvme_pass_thru.h"

#define ANSWER_ROOM              NVME_IDENTIFY_SIZE
#define SCSI_INQUIRY             0x12
#define INQUIRY_EVPD             0x01
#define NVME_IDENTIFY            0x06
#define NVME_IDENTIFY_CONTROLLER 1 /* CNS */
#define NVME_SECONDS             5

static const EFI_GUID block_io = EFI_BLOCK_IO_PROTOCOL_GUID;

unsigned disks_list_started(struct disk disks[MAX_DISKS])
{
    unsigned count = 0;

    FOR_EACH_HANDLE (handle, block_io) {
        struct disk disk = {handle, protocol_on(handle, block_io), device_path_of(handle)};

        if (!disk.path || disk.io->Media->LogicalPartition || !disk.io->Media->MediaPresent ||
            count == MAX_DISKS)
            continue;

        unsigned place = count++;
        for (; place && device_path_compare(disks[place - 1].path, disk.path) > 0; place--)
            disks[place] = disks[place - 1];
        disks[place] = disk;
    }
    return count;
}

/* The firmware may have started only the driver that it booted from. */
unsigned disks_list_all(struct disk disks[MAX_DISKS])
{
    static bool has_started_all;

    if (!has_started_all) {
        pci_connect_drivers(PCI_CLASS_STORAGE, PCI_ALL);
        pci_connect_drivers(PCI_CLASS_SD_HOST, PCI_ALL);
        pci_connect_drivers(PCI_CLASS_USB, PCI_ALL);
    }
    has_started_all = true;
    return disks_list_started(disks);
}

bool disk_holds_loader(const struct disk *disk)
{
    return device_path_starts_with(device_path_of(loaded_image->DeviceHandle), disk->path);
}

unsigned long long disk_mebibytes(const struct disk *disk)
{
    return (disk->io->Media->LastBlock + 1) * disk->io->Media->BlockSize / MIB;
}

static bool is_on(const struct disk *disk, UINT8 bus)
{
    return device_path_find(disk->path, MESSAGING_DEVICE_PATH, bus);
}

static void ask_driver(const struct disk *disk, struct disk_identity *identity, uint8_t *answer)
{
    struct disk_info *info = protocol_on(disk->handle, DISK_INFO_GUID);
    UINT32 size = ANSWER_ROOM;

    if (!info)
        return;
    if (is_on(disk, MSG_SATA_DP) || is_on(disk, MSG_ATAPI_DP)) {
        if (!EFI_ERROR(info->identify(info, answer, &size)))
            identity_from_ata(identity, answer);
    } else if (!EFI_ERROR(info->inquiry(info, answer, &size))) {
        if (is_on(disk, NODE_SD) || is_on(disk, NODE_EMMC))
            identity_from_cid(identity, answer, is_on(disk, NODE_EMMC));
        else
            identity_from_inquiry(identity, answer);
    }
}

static void ask_usb(const EFI_DEVICE_PATH *path, struct disk_identity *identity)
{
    struct usb_io *io = protocol_along(&path, (EFI_GUID)USB_IO_GUID);
    struct usb_device device;
    UINT16 *languages, size;
    CHAR16 *serial;
    char text[IDENTITY_ROOM];

    if (!io || EFI_ERROR(io->get_device(io, &device)) || !device.serial_number ||
        EFI_ERROR(io->get_languages(io, &languages, &size)) || !size ||
        EFI_ERROR(io->get_string(io, *languages, device.serial_number, &serial)))
        return;
    utf16_to_utf8(text, sizeof(text), serial, IDENTITY_ROOM);
    identity_from_usb(identity, text);
    boot_services->FreePool(serial);
}

static void ask_scsi(const EFI_DEVICE_PATH *path, struct disk_identity *identity, uint8_t *answer)
{
    static const uint8_t inquiry[] = {
        SCSI_INQUIRY, INQUIRY_EVPD, VPD_SERIAL_NUMBER, 0, SCSI_VPD_SIZE, 0};
    struct scsi_io *scsi = protocol_along(&path, SCSI_IO_GUID);

    memset(answer, 0, SCSI_VPD_SIZE);
    if (scsi && !*identity->serial &&
        scsi_command(scsi, inquiry, sizeof(inquiry), answer, SCSI_VPD_SIZE))
        identity_from_vpd(identity, answer);
}

static void ask_nvme(const EFI_DEVICE_PATH *path, struct disk_identity *identity, uint8_t *answer)
{
    struct nvme_pass_thru *nvme = protocol_along(&path, NVME_PASS_THRU_GUID);
    struct nvme_command command = {NVME_IDENTIFY, NVME_CDW10_VALID,
                                   .cdw10 = NVME_IDENTIFY_CONTROLLER};
    UINT32 completion[4];
    struct nvme_packet packet = {NVME_SECONDS * TIMER_UNITS_PER_SECOND, answer, NVME_IDENTIFY_SIZE,
                                 .command = &command, &completion};

    if (nvme && !EFI_ERROR(nvme->pass_thru(nvme, 0, &packet, NULL)))
        identity_from_nvme(identity, answer);
}

void disk_identify(const struct disk *disk, struct disk_identity *identity)
{
    const EFI_BLOCK_IO_MEDIA *media = disk->io->Media;
    UINTN two_sectors = 2 * media->BlockSize;
    uint8_t *answer = allocate_scratch(greater(ANSWER_ROOM, two_sectors));

    *identity = (struct disk_identity){0};
    if (!answer)
        return;
    ask_driver(disk, identity, memset(answer, 0, ANSWER_ROOM));
    ask_usb(disk->path, identity);
    ask_scsi(disk->path, identity, answer);
    ask_nvme(disk->path, identity, answer);
    if (media->BlockSize >= SECTOR_SIZE &&
        !EFI_ERROR(disk->io->ReadBlocks(disk->io, media->MediaId, 0, two_sectors, answer)))
        identity_from_table(identity, (const void *)answer, answer + media->BlockSize);
    release(answer);
}

const char *disk_text(const struct disk *disk, char text[DISK_TEXT_ROOM])
{
    struct disk_identity identity;

    disk_identify(disk, &identity);

    const char *ids[] = {identity.serial, identity.table};
    size_t length = format_text(text, DISK_TEXT_ROOM, "%s, %s, %llu MiB",
                                *identity.model ? identity.model : "no model name",
                                device_path_bus(disk->path), disk_mebibytes(disk));
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        if (*ids[i])
            length += format_text(text + length, DISK_TEXT_ROOM - length, ", disk:id=%s", ids[i]);
    if (!*identity.serial && !*identity.table)
        format_text(text + length, DISK_TEXT_ROOM - length, ", no id");
    return text;
}
