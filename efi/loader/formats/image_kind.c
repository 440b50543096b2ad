#include "loader/formats/image_kind.h"

#include "loader/formats/el_torito.h"
#include "loader/formats/geometry.h"
#include "loader/settings/words.h"
#include "text/bytes.h"

#define FIXED_DISK_MEDIA 0xf8

static bool is_floppy_size(uint64_t size)
{
    return !(size % SECTOR_SIZE) && standard_floppy(size / SECTOR_SIZE).kind == DRIVE_FLOPPY;
}

bool is_whole_floppy(const struct load *load)
{
    return first_sector(load)->signature == BOOT_SIGNATURE && is_floppy_size(load->file.size);
}

bool is_named_as_disk(const struct load *load)
{
    return same_word(load->extension, ".hdd") || same_word(load->extension, ".vhd");
}

static bool looks_like_disk(const struct boot_sector *first, uint64_t size)
{
    uint64_t sectors = sectors_in(size);

    if (floppy_geometry(first, sectors).kind == DRIVE_ABSENT)
        return true;
    if (has_bpb(first) && first->bpb.media != FIXED_DISK_MEDIA)
        return false;
    if (has_partitions(first, sectors))
        return true;
    /* Hobby boot sectors say "fixed disk" on floppies too. */
    return has_bpb(first) && !is_floppy_size(size) && first->bpb.sectors > FLOPPY_1440K_SECTORS;
}

/* Whether a shorter floppy image is filled out to this size. */
static bool is_filled_out_size(const struct boot_sector *first, uint64_t size)
{
    return !(size % SECTOR_SIZE) &&
           floppy_geometry(first, size / SECTOR_SIZE - 1).sectors == size / SECTOR_SIZE;
}

bool has_floppy_mark(const struct load *load, uint64_t size)
{
    return is_filled_out_size(first_sector(load), size - FLOPPY_MARK_SIZE) &&
           looks_like_disk(first_sector(load), size - FLOPPY_MARK_SIZE);
}

bool holds_a_volume(struct load *load)
{
    const struct boot_sector *first = first_sector(load);
    struct boot_sector start;

    for (size_t i = 0; i < PARTITION_SLOTS; i++) {
        uint64_t offset = (uint64_t)first->partitions[i].first_sector * SECTOR_SIZE;

        /* One with the same table is a copy that the boot sector has saved of itself. */
        if (first->partitions[i].type && offset + SECTOR_SIZE <= load->file.size &&
            payload_read(load, offset, &start, sizeof(start), "a partition") &&
            start.signature == BOOT_SIGNATURE &&
            memcmp(start.partitions, first->partitions, sizeof(start.partitions)) != 0)
            return true;
    }
    return false;
}

/*
 * Some firmware boots a USB stick only if it has a partition table, so boot sectors carry one for
 * show. It holds nothing, and either claims too much or has the floppy's own geometry.
 */
static bool has_table_for_show(struct load *load, uint64_t sectors)
{
    const struct boot_sector *first = first_sector(load);
    struct drive disk = disk_geometry(first, sectors), floppy = floppy_geometry(first, sectors);
    bool same_shape =
        disk.heads == floppy.heads && disk.sectors_per_track == floppy.sectors_per_track;

    return has_partitions(first, sectors) && (partitions_end(first) > sectors || same_shape) &&
           !holds_a_volume(load);
}

enum payload_kind drive_image_kind(struct load *load)
{
    const struct boot_sector *first = first_sector(load);
    uint64_t size = load->file.size;

    if (is_iso9660(load) || same_word(load->extension, ".iso"))
        return KIND_CDROM;
    if (first->signature == BOOT_SIGNATURE || has_bpb(first))
        return image_kind(load, size);
    if (is_named_as_disk(load))
        return KIND_DISK;
    if (is_floppy_size(size))
        return KIND_FLOPPY;
    return size % SECTOR_SIZE ? KIND_AUTO : KIND_DISK;
}

enum payload_kind image_kind(struct load *load, uint64_t size)
{
    const struct boot_sector *first = first_sector(load);

    if (is_named_as_disk(load))
        return KIND_DISK;
    if (size == SECTOR_SIZE)
        return KIND_BOOT_SECTOR;
    if (!looks_like_disk(first, size) || has_floppy_mark(load, size) ||
        (is_filled_out_size(first, size) && has_table_for_show(load, size / SECTOR_SIZE)))
        return KIND_FLOPPY;
    return KIND_DISK;
}
