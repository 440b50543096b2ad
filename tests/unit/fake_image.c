#include "fake_image.h"

#include <string.h>

#include "require.h"

struct fake_store fake;

static enum disk_status transfer(const struct disk_image *image, uint64_t sector, unsigned count,
                                 void *buffer, bool is_write)
{
    const struct drive *drive = &image->drive;

    REQUIRE(count && sector < drive->sectors && sector + count <= drive->sectors);
    REQUIRE(!is_write || drive->kind != DRIVE_CDROM);
    if (fake.fails_with)
        return fake.fails_with;
    fake.writes += is_write;
    for (uint8_t *next = buffer; count--; sector++, next += drive->sector_size) {
        bool is_stored = sector < FAKE_STORED_SECTORS;

        if (is_write && is_stored) {
            memcpy(fake.sectors[sector], next, SECTOR_SIZE);
            fake.is_written[sector] = true;
        } else if (is_stored && fake.is_written[sector]) {
            memcpy(next, fake.sectors[sector], SECTOR_SIZE);
        } else if (!is_write) {
            for (unsigned i = 0; i < drive->sector_size; i += sizeof(sector))
                memcpy(next + i, &sector, sizeof(sector));
        }
    }
    return DISK_OK;
}

static bool is_gone(__attribute__((unused)) const struct disk_image *image)
{
    return fake.is_gone;
}

struct disk_image fake_disk(uint64_t sectors, unsigned heads, unsigned sectors_per_track)
{
    memset(&fake, 0, sizeof(fake));
    return (struct disk_image){.drive = {.kind = DRIVE_DISK,
                                         .sectors = sectors,
                                         .sector_size = SECTOR_SIZE,
                                         .heads = heads,
                                         .sectors_per_track = sectors_per_track},
                               .transfer = transfer,
                               .is_gone = is_gone};
}

struct disk_image fake_floppy(unsigned cylinders, unsigned heads, unsigned sectors_per_track)
{
    struct disk_image image =
        fake_disk(cylinders * heads * sectors_per_track, heads, sectors_per_track);

    image.drive.kind = DRIVE_FLOPPY;
    image.drive.cylinders = cylinders;
    return image;
}

struct disk_image fake_cd(uint32_t sectors)
{
    struct disk_image image = fake_disk(sectors, 0, 0);

    image.drive.kind = DRIVE_CDROM;
    image.drive.sector_size = CD_SECTOR_SIZE;
    return image;
}

static void count_edge(__attribute__((unused)) unsigned irq, bool level)
{
    fake.interrupts += level;
}

struct irq_output fake_irq(void)
{
    return (struct irq_output){.set = count_edge};
}
