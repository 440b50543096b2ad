#include "loader/formats/image.h"

#include <hw/memory_map.h>

#include "loader/formats/backing.h"
#include "loader/formats/geometry.h"
#include "loader/formats/image_kind.h"
#include "loader/formats/vhd.h"

/* A small image is padded to this, so that boot code may read more than was written. */
#define MIN_DISK_SECTORS 1008

static bool check_first_sector(struct load *load)
{
    if (!is_payload(load))
        return true;
    /* A BIOS looks for the signature only on a hard disk, and old floppies have none. */
    if (first_sector(load)->signature != BOOT_SIGNATURE && load->settings->kind != KIND_FLOPPY)
        return refuse_payload(load, "no boot signature; bytes 510 and 511 must be 55 AA");
    if (!has_boot_code(first_sector(load)))
        return refuse_payload(load, "its first sector has no boot code: it boots only through "
                                    "UEFI, or needs a boot loader installed");
    return true;
}

/* The sectors are the file's first `size` bytes. If a footer follows, it cannot grow over that. */
static bool back_image(struct load *load, uint64_t size, uint64_t full_size)
{
    if (is_payload(load))
        load->launch->start.mode = START_BOOT_DRIVE;
    return back_drives(load, size, size < load->file.size ? size : greater(size, full_size));
}

bool floppy_load(struct load *load)
{
    struct drive *drive = &load->launch->drives[load->slot];
    uint64_t size;

    if (!check_first_sector(load) || !size_without_vhd_footer(load, &size))
        return false;
    *drive = floppy_geometry(first_sector(load),
                             has_floppy_mark(load, size) ? size / SECTOR_SIZE : sectors_in(size));
    if (drive->kind == DRIVE_ABSENT)
        return refuse_payload(load, "%llu KiB is too big for a floppy; set kind = disk",
                              (unsigned long long)size / KIB);
    if (size == SECTOR_SIZE)
        add_to_summary(load, "boot sector");
    else
        add_to_summary(load, "%u KiB floppy", (unsigned)drive->sectors * SECTOR_SIZE / KIB);

    uint64_t full_size = drive->sectors * SECTOR_SIZE;
    if (is_detected(load) && image_kind(load, full_size) == KIND_DISK)
        full_size += FLOPPY_MARK_SIZE;
    return back_image(load, size, full_size);
}

static bool check_partitions(struct load *load)
{
    const struct boot_sector *first = first_sector(load);
    bool is_filled_out = load->file.size == MIN_DISK_SECTORS * SECTOR_SIZE && !holds_a_volume(load);

    if (!is_detected(load) || is_filled_out ||
        !has_partitions(first, sectors_in(load->file.size)) ||
        payload_holds(load, 0, partitions_end(first) * SECTOR_SIZE, "its partition table"))
        return true;
    return forgive_shortness(load, "disk");
}

bool disk_load(struct load *load)
{
    const struct boot_sector *first = first_sector(load);
    struct drive *drive = &load->launch->drives[load->slot];
    uint64_t in_file = greater(sectors_in(load->file.size), MIN_DISK_SECTORS), size;

    if (!check_first_sector(load) || !size_without_vhd_footer(load, &size))
        return false;

    /* A tool that took the footer for a sector made the geometry, and maybe a partition, to fit. */
    uint64_t sectors = greater(sectors_in(size), MIN_DISK_SECTORS);
    *drive = disk_geometry(first, in_file);
    disk_resize(drive, partitions_end(first) == in_file ? in_file : sectors);
    add_to_summary(load, "%llu MiB hard disk", mib_in(sectors * SECTOR_SIZE));
    /* Only boot code has a reason to write past its end. */
    return check_partitions(load) &&
           back_image(load, size, (is_payload(load) ? sectors : sectors_in(size)) * SECTOR_SIZE);
}
