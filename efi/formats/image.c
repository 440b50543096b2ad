#include "formats/image.h"

#include <hw/memory_map.h>

#include "formats/backing.h"
#include "formats/geometry.h"
#include "settings/words.h"

/* A small image is padded to this, so that boot code may read more than was written. */
#define MIN_DISK_SECTORS 1008
#define FIXED_DISK_MEDIA 0xf8

static const struct boot_sector *first_sector(const struct load *load)
{
    return (const struct boot_sector *)load->head;
}

static uint64_t sectors_in_file(const struct load *load)
{
    return align_up(load->file.size, SECTOR_SIZE) / SECTOR_SIZE;
}

bool is_whole_floppy(const struct load *load)
{
    return first_sector(load)->signature == BOOT_SIGNATURE && !(load->file.size % SECTOR_SIZE) &&
           standard_floppy(sectors_in_file(load)).kind == DRIVE_FLOPPY;
}

enum payload_kind image_kind(const struct load *load)
{
    const struct boot_sector *first = first_sector(load);
    uint64_t sectors = sectors_in_file(load);

    if (first->signature != BOOT_SIGNATURE)
        return KIND_AUTO;
    if (ends_with_word(load->file.name, ".hdd") || ends_with_word(load->file.name, ".vhd"))
        return KIND_DISK;
    if (sectors == 1)
        return KIND_BOOT_SECTOR;
    if (floppy_geometry(first, sectors).kind == DRIVE_ABSENT)
        return KIND_DISK;
    if (has_bpb(first) && first->bpb.media != FIXED_DISK_MEDIA)
        return KIND_FLOPPY;
    if (has_partitions(first, sectors))
        return KIND_DISK;
    /* Hobby boot sectors say "fixed disk" on floppies too. */
    return has_bpb(first) && !is_whole_floppy(load) && first->bpb.sectors > FLOPPY_1440K_SECTORS
               ? KIND_DISK
               : KIND_FLOPPY;
}

static bool check_signature(struct load *load)
{
    if (first_sector(load)->signature != BOOT_SIGNATURE)
        return refuse_payload(load, "no boot signature; bytes 510 and 511 must be 55 AA");
    return true;
}

bool floppy_load(struct load *load)
{
    struct drive *drive = &load->launch->drives[0];

    if (!check_signature(load))
        return false;
    *drive = floppy_geometry(first_sector(load), sectors_in_file(load));
    if (drive->kind == DRIVE_ABSENT)
        return refuse_payload(load, "%llu KiB is too big for a floppy; set kind = disk",
                              (unsigned long long)load->file.size / KIB);
    load->launch->start.mode = START_BOOT_DRIVE;
    if (load->file.size == SECTOR_SIZE)
        add_to_summary(load, "boot sector");
    else
        add_to_summary(load, "%u KiB floppy", (unsigned)drive->sectors * SECTOR_SIZE / KIB);
    return back_drives(load);
}

bool disk_load(struct load *load)
{
    const struct boot_sector *first = first_sector(load);
    uint64_t sectors = sectors_in_file(load);

    if (!check_signature(load))
        return false;
    if (load->settings->kind == KIND_AUTO && has_partitions(first, sectors) &&
        !payload_holds(load, 0, partitions_end(first) * SECTOR_SIZE, "its partition table"))
        return refuse(load->problem, "%s, or set kind = disk to boot it as it is",
                      load->problem->text);
    if (sectors < MIN_DISK_SECTORS)
        sectors = MIN_DISK_SECTORS;
    load->launch->drives[0] = disk_geometry(first, sectors);
    load->launch->start.mode = START_BOOT_DRIVE;
    add_to_summary(load, "%llu MiB hard disk",
                   (unsigned long long)align_up(sectors * SECTOR_SIZE, MIB) / MIB);
    return back_drives(load);
}
