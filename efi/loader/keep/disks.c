#include "loader/keep/disks.h"

#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "loader/firmware/device_path.h"
#include "loader/formats/drive_list.h"
#include "loader/formats/geometry.h"
#include "loader/keep/real_disks.h"
#include "loader/settings/drive_keys.h"

void disks_describe(void)
{
    struct disk disks[MAX_DISKS];
    unsigned count = disks_list_all(disks);
    char text[DISK_TEXT_ROOM];

    for (unsigned i = 0; i < count; i++) {
        detail("disk:%u is %s, %llu MiB, %u-byte sectors%s", i, device_path_bus(disks[i].path),
               disk_mebibytes(&disks[i]), disks[i].io->Media->BlockSize,
               disk_holds_loader(&disks[i]) ? " (disk:self)" : "");
        detail("  %s", disk_text(&disks[i], text));
    }
}

static bool has_id(const struct disk *disk, const char *id)
{
    struct disk_identity identity;

    disk_identify(disk, &identity);
    return identity_matches(&identity, id);
}

static bool names(const struct drive_setting *named, const struct disk *disk, unsigned number)
{
    return (named->source == PAYLOAD_DISK_SELF && disk_holds_loader(disk)) ||
           (named->source == PAYLOAD_DISK_NUMBER && named->disk_number == number) ||
           (named->source == PAYLOAD_DISK_ID && has_id(disk, disk_id_in(named->name)));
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
        .holds_loader = disk_holds_loader(disk),
        .is_named_by_place = among_all || load->named.source == PAYLOAD_DISK_NUMBER,
    };
    if (among_all)
        add_to_summary(load, "disk:%u, ", number);
    add_to_summary(load, "%s disk, %llu MiB", device_path_bus(disk->path), disk_mebibytes(disk));
    drive_settle_writes(load);
    return drive_add(load);
}

/* A copy of a disk has its table's id, and the slots of a card reader have one serial number. */
static bool add_by_id(struct load *load, const struct disk *disks, unsigned count)
{
    unsigned matches = 0, found = 0;
    char text[DISK_TEXT_ROOM];

    for (unsigned i = 0; i < count; i++) {
        if (names(&load->named, &disks[i], i)) {
            matches++;
            found = i;
        }
    }
    if (matches == 1)
        return add_disk(load, &disks[found], found);
    for (unsigned i = 0; i < count; i++)
        console_print("downshift: disk:%u is %s\n", i, disk_text(&disks[i], text));
    if (!matches)
        return refuse_payload(load, "no disk has that id; those that there are stand above");
    return refuse_payload(load, "%u disks have that id; use another from above, or unplug one",
                          matches);
}

bool disks_add(struct load *load)
{
    enum payload_source source = load->named.source;
    struct disk disks[MAX_DISKS];
    unsigned count =
        source == PAYLOAD_DISK_SELF ? disks_list_started(disks) : disks_list_all(disks);

    load->file.name = load->named.name;
    if (source == PAYLOAD_DISK_ALL) {
        for (unsigned i = 0; i < count; i++)
            if (!has_own_line(load->settings, &disks[i], i) && !add_disk(load, &disks[i], i))
                return false;
        return true;
    }
    if (source == PAYLOAD_DISK_ID)
        return add_by_id(load, disks, count);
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
