#include "keep/disks.h"

#include <hw/memory_map.h>

#include "firmware/allocate.h"
#include "firmware/console.h"
#include "firmware/device_path.h"
#include "firmware/pci.h"
#include "formats/geometry.h"
#include "resident/drives.h"

#define MAX_DISKS 256

struct disk {
    EFI_BLOCK_IO *io;
    const EFI_DEVICE_PATH *path;
};

static const EFI_GUID block_io = EFI_BLOCK_IO_PROTOCOL_GUID;

/* Sorted by connection, so that a number means the same disk on every boot. */
static unsigned list_disks(struct disk *disks)
{
    unsigned count = 0;

    FOR_EACH_HANDLE (handle, block_io) {
        struct disk disk = {protocol_on(handle, block_io), device_path_of(handle)};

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
static unsigned list_all_disks(struct disk *disks)
{
    pci_connect_drivers(PCI_CLASS_STORAGE, PCI_ANY_SUBCLASS);
    pci_connect_drivers(PCI_CLASS_SYSTEM, PCI_SUBCLASS_SD_HOST);
    pci_connect_drivers(PCI_CLASS_SERIAL_BUS, PCI_SUBCLASS_USB);
    return list_disks(disks);
}

static bool holds_loader(const struct disk *disk)
{
    return device_path_starts_with(device_path_of(loaded_image->DeviceHandle), disk->path);
}

static unsigned long long mebibytes(const struct disk *disk)
{
    return (disk->io->Media->LastBlock + 1) * disk->io->Media->BlockSize / MIB;
}

void disks_describe(void)
{
    struct disk disks[MAX_DISKS];
    unsigned count = list_all_disks(disks);

    for (unsigned i = 0; i < count; i++)
        detail("disk:%u is %s, %llu MiB, %u-byte sectors%s", i, device_path_bus(disks[i].path),
               mebibytes(&disks[i]), disks[i].io->Media->BlockSize,
               holds_loader(&disks[i]) ? " (disk:self)" : "");
}

static bool find_disk(const struct settings *settings, struct disk *disk, struct problem *problem)
{
    struct disk disks[MAX_DISKS];

    if (settings->payload_source == PAYLOAD_DISK_NUMBER) {
        unsigned count = list_all_disks(disks);
        if (settings->disk_number >= count)
            return refuse(problem,
                          "there is no such disk: this machine has %u, numbered from 0, "
                          "and verbose = yes lists them",
                          count);
        *disk = disks[settings->disk_number];
        return true;
    }
    for (unsigned i = list_disks(disks); i--;) {
        *disk = disks[i];
        if (holds_loader(disk))
            return true;
    }
    return refuse(problem, "the loader did not come from a disk");
}

/* Without this check, on_exit = reboot would start the loader again and again. */
static bool check_boot_code(const struct boot_sector *sector, struct problem *problem)
{
    if (sector->signature != BOOT_SIGNATURE)
        return refuse(problem, "its first sector has no boot signature");
    if (!has_boot_code(sector))
        return refuse(problem, "its first sector has no boot code: it boots only through UEFI");
    return true;
}

static bool plan_disk(const struct disk *disk, bool writable, struct launch *launch,
                      struct problem *problem)
{
    const EFI_BLOCK_IO_MEDIA *media = disk->io->Media;

    if (media->BlockSize != SECTOR_SIZE)
        return refuse(problem, "it has %u-byte sectors, and a BIOS boots only from %u-byte ones",
                      media->BlockSize, SECTOR_SIZE);
    if (writable && media->ReadOnly)
        return refuse(problem, "it is write-protected, but the settings say writable = yes");

    struct boot_sector *sector = allocate_scratch(SECTOR_SIZE);
    EFI_STATUS status = sector
                            ? disk->io->ReadBlocks(disk->io, media->MediaId, 0, SECTOR_SIZE, sector)
                            : EFI_OUT_OF_RESOURCES;
    if (EFI_ERROR(status))
        return refuse(problem, "cannot read its first sector: %s", status_name(status));
    if (!check_boot_code(sector, problem))
        return false;

    launch->drives[0] = disk_geometry(sector, media->LastBlock + 1);
    launch->drives[0].backing = BACKING_FIRMWARE;
    launch->stored_size = (media->LastBlock + 1) * SECTOR_SIZE;
    launch->start.mode = START_BOOT_DRIVE;
    drives.media[0] = (struct medium){.disk = disk->io, .media_id = media->MediaId};
    return true;
}

bool real_disk_load(const struct settings *settings, struct launch *launch, struct problem *problem)
{
    char name[sizeof("disk:4294967295")] = "disk:self";
    struct disk disk;

    if (settings->payload_source == PAYLOAD_DISK_NUMBER)
        format_text(name, sizeof(name), "disk:%u", settings->disk_number);
    if (!find_disk(settings, &disk, problem) ||
        !plan_disk(&disk, settings->writable, launch, problem))
        return refuse(problem, "%s: %s", name, problem->text);
    announce("%s: %s disk, %llu MiB; %s", name, device_path_bus(disk.path), mebibytes(&disk),
             settings->writable ? "writes go to the disk" : "writes go to RAM and will be lost");
    return true;
}
