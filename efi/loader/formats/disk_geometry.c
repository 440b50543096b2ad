#include "loader/formats/geometry.h"

#include "numbers.h"

#define ATA_HEADS 16

struct shape {
    unsigned heads, sectors_per_track;
};

/* What a BIOS makes of a blank disk: it doubles the heads until the cylinders fit. */
static struct shape translated_shape(uint64_t sectors)
{
    unsigned heads = ATA_HEADS;

    while (heads < MAX_HEADS && sectors > MAX_CYLINDERS * heads * MAX_SECTORS_PER_TRACK)
        heads *= 2;
    return (struct shape){lesser(heads, MAX_HEADS), MAX_SECTORS_PER_TRACK};
}

static bool address_agrees(struct packed_chs chs, uint64_t sector, struct shape shape)
{
    unsigned cylinder = chs.cylinder_high << 8 | chs.cylinder_low;

    /* Tools write zeros, or the last cylinder, for what they cannot say. */
    if (!chs.sector || cylinder == MAX_CYLINDERS - 1)
        return true;
    return chs.head < shape.heads && chs.sector <= shape.sectors_per_track &&
           (cylinder * shape.heads + chs.head) * shape.sectors_per_track + chs.sector - 1 == sector;
}

/* The table gives each partition's ends twice, as CHS and as a number. */
static bool table_agrees(const struct boot_sector *first, struct shape shape)
{
    for (size_t i = 0; i < PARTITION_SLOTS; i++) {
        const struct partition *partition = &first->partitions[i];
        uint64_t start = partition->first_sector;

        if (partition->type &&
            !(address_agrees(partition->first_chs, start, shape) &&
              address_agrees(partition->last_chs, start + partition->sectors - 1, shape)))
            return false;
    }
    return true;
}

static struct shape shape_from_table(const struct boot_sector *first, struct shape otherwise)
{
    /* DOS ends its partitions on a cylinder's last sector. */
    for (size_t i = 0; i < PARTITION_SLOTS; i++) {
        struct packed_chs last = first->partitions[i].last_chs;
        struct shape shape = {last.head + 1, last.sector};

        if (first->partitions[i].type && (last.cylinder_low || last.cylinder_high) && last.sector &&
            shape.heads <= MAX_HEADS && table_agrees(first, shape))
            return shape;
    }
    /* Newer tools end them anywhere. Where several shapes agree, theirs is the largest. */
    for (unsigned per_track = MAX_SECTORS_PER_TRACK; per_track; per_track--)
        for (unsigned heads = MAX_HEADS; heads; heads--)
            if (table_agrees(first, (struct shape){heads, per_track}))
                return (struct shape){heads, per_track};
    return otherwise;
}

void disk_resize(struct drive *drive, uint64_t sectors)
{
    uint32_t cylinder_size = drive->heads * drive->sectors_per_track;

    drive->sectors = greater(sectors, cylinder_size);
    drive->cylinders =
        (uint32_t)lesser(drive->sectors, MAX_CYLINDERS * cylinder_size) / cylinder_size;
}

struct drive disk_geometry(const struct boot_sector *first, uint64_t sectors)
{
    struct shape shape = translated_shape(sectors);

    if (has_partitions(first, sectors))
        shape = shape_from_table(first, shape);
    else if (has_bpb(first))
        shape = (struct shape){first->bpb.heads, first->bpb.sectors_per_track};

    struct drive drive = {
        .kind = DRIVE_DISK,
        .number = DRIVE_FIRST_DISK,
        .sector_size = SECTOR_SIZE,
        .heads = shape.heads,
        .sectors_per_track = shape.sectors_per_track,
    };
    disk_resize(&drive, sectors);
    return drive;
}

struct drive cd_geometry(uint64_t size)
{
    return (struct drive){
        .kind = DRIVE_CDROM,
        .number = DRIVE_FIRST_CDROM,
        .sector_size = CD_SECTOR_SIZE,
        .sectors = align_up(size, CD_SECTOR_SIZE) / CD_SECTOR_SIZE,
        .read_only = true,
    };
}
