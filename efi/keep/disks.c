#include "keep/disks.h"

#include <hw/memory_map.h>

#include "firmware/allocate.h"
#include "firmware/console.h"
#include "firmware/device_path.h"
#include "firmware/pci.h"
#include "formats/drive_list.h"
#include "formats/geometry.h"

#define MAX_DISKS 256

struct disk {
    EFI_HANDLE handle;
    EFI_BLOCK_IO *io;
    const EFI_DEVICE_PATH *path;
};

static const EFI_GUID block_io = EFI_BLOCK_IO_PROTOCOL_GUID;

/* Sorted by connection, so that a number means the same disk on every boot. */
static unsigned list_disks(struct disk *disks)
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
static unsigned list_all_disks(struct disk *disks)
{
    pci_connect_drivers(PCI_CLASS_STORAGE, PCI_ANY_SUBCLASS, PCI_ALL);
    pci_connect_drivers(PCI_CLASS_SYSTEM, PCI_SUBCLASS_SD_HOST, PCI_ALL);
    pci_connect_drivers(PCI_CLASS_SERIAL_BUS, PCI_SUBCLASS_USB, PCI_ALL);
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

static bool names(const struct drive_setting *named, const struct disk *disk, unsigned number)
{
    return (named->source == PAYLOAD_DISK_SELF && holds_loader(disk)) ||
           (named->source == PAYLOAD_DISK_NUMBER && named->disk_number == number);
}

static bool has_own_line(const struct settings *settings, const struct disk *disk, unsigned number)
{
    struct drive_setting payload = payload_as_drive(settings);

    for (size_t i = 0; i < settings->drive_count; i++)
        if (names(&settings->drives[i], disk, number))
            return true;
    return names(&payload, disk, number);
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

static bool find_geometry(const struct load *load, const struct disk *disk, struct drive *drive)
{
    const EFI_BLOCK_IO_MEDIA *media = disk->io->Media;
    uint64_t sectors = media->LastBlock + 1;
    bool is_cd = media->BlockSize == CD_SECTOR_SIZE && !is_payload(load);

    if (media->BlockSize != SECTOR_SIZE && !is_cd)
        return refuse(load->problem, "it has %u-byte sectors, and a BIOS takes only %u-byte ones",
                      media->BlockSize, SECTOR_SIZE);

    struct boot_sector *first = allocate_scratch(media->BlockSize);
    EFI_STATUS status =
        first ? disk->io->ReadBlocks(disk->io, media->MediaId, 0, media->BlockSize, first)
              : EFI_OUT_OF_RESOURCES;
    if (EFI_ERROR(status))
        return refuse(load->problem, "cannot read its first sector: %s", status_name(status));
    *drive = standard_floppy(sectors);
    if (is_cd)
        *drive = cd_geometry(sectors * CD_SECTOR_SIZE);
    else if (is_payload(load) || drive->kind == DRIVE_ABSENT || has_partitions(first, sectors))
        *drive = disk_geometry(first, sectors);
    return !is_payload(load) || check_boot_code(first, load->problem);
}

/* What a disk's own line is refused for, `disk:all` makes the best of. */
static bool add_disk(struct load *load, const struct disk *disk, unsigned number)
{
    const EFI_BLOCK_IO_MEDIA *media = disk->io->Media;
    bool among_all = load->named.source == PAYLOAD_DISK_ALL;
    struct drive drive;

    if (!find_geometry(load, disk, &drive)) {
        if (among_all)
            announce("leaving out disk:%u: %s", number, load->problem->text);
        return among_all || refuse_payload(load, "%s", load->problem->text);
    }

    bool is_protected = media->ReadOnly || drive.read_only;
    if (load->named.writable && is_protected && !among_all)
        return refuse_payload(load, "it is write-protected, but the settings say writable");
    if (!check_free_slot(load))
        return false;
    drive.backing = BACKING_FIRMWARE;
    load->launch->drives[load->slot] = drive;
    load->launch->origins[load->slot] = (struct origin){
        .name = load->named.name,
        .disk = disk->handle,
        .stored_size = (media->LastBlock + 1) * media->BlockSize,
        .writable = load->named.writable && !is_protected,
        .holds_loader = holds_loader(disk),
    };
    if (among_all)
        add_to_summary(load, "disk:%u, ", number);
    add_to_summary(load, "%s disk, %llu MiB", device_path_bus(disk->path), mebibytes(disk));
    drive_settle_writes(load);
    return drive_add(load);
}

bool disks_add(struct load *load)
{
    enum payload_source source = load->named.source;
    struct disk disks[MAX_DISKS];
    unsigned count = source == PAYLOAD_DISK_SELF ? list_disks(disks) : list_all_disks(disks);

    load->file.name = load->named.name;
    if (source == PAYLOAD_DISK_ALL) {
        for (unsigned i = 0; i < count; i++)
            if (!has_own_line(load->settings, &disks[i], i) && !add_disk(load, &disks[i], i))
                return false;
        return true;
    }
    for (unsigned i = count; i--;)
        if (names(&load->named, &disks[i], i))
            return add_disk(load, &disks[i], i);
    if (source == PAYLOAD_DISK_SELF)
        return refuse_payload(load, "the loader did not come from a disk");
    return refuse_payload(load,
                          "there is no such disk: this machine has %u, numbered from 0, "
                          "and verbose = yes lists them",
                          count);
}
