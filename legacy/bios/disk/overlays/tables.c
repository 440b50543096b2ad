#include "disk/tables.h"

#include "disk/int13.h"
#include "frame/far.h"

#define MANY_HEADS  8 /* more than this is a bit in the disk's table */
#define MEDIA_KNOWN 0x10

/* An AT has room for two of each: vectors for the disks, and media bytes for the floppies. */
#define AT_DRIVES 2

#define EQUIPMENT_FLOPPIES_SHIFT 6 /* their number, less one */

struct __attribute__((packed)) disk_table {
    uint16_t cylinders;
    uint8_t heads;
    uint16_t unused, no_precompensation;
    uint8_t unused_too, control, timeouts[3];
    uint16_t landing_zone;
    uint8_t sectors_per_track, reserved;
};

/* A 1.44 MB drive's, in the controller's own codes. */
static const struct floppy_table usual_floppy = {
    .step_rate = 0xaf,
    .head_load = 2,
    .motor_ticks = 37,
    .size_code = 2,
    .sectors_per_track = 18,
    .gap = 0x1b,
    .data_length = 0xff,
    .format_gap = 0x6c,
    .filler = 0xf6,
    .settle_ms = 15,
    .spin_up_eighths = 8,
    .last_cylinder = 79,
    .drive_type = 4,
};

struct floppy_table floppy_tables[MAX_FLOPPIES];
static struct disk_table disk_tables[AT_DRIVES];

static void describe_floppy(const struct drive *drive)
{
    struct floppy_table *table = &floppy_tables[drive->number];

    *table = usual_floppy;
    table->sectors_per_track = drive->sectors_per_track;
    table->last_cylinder = drive->cylinders - 1;
    table->drive_type = drive->floppy_type;
    if (drive->number < AT_DRIVES)
        bda.floppy_media[drive->number] = MEDIA_KNOWN;
}

static void describe_disk(const struct drive *drive)
{
    unsigned index = drive->number - DRIVE_FIRST_DISK;

    if (index >= AT_DRIVES)
        return;
    disk_tables[index] = (struct disk_table){.cylinders = drive->cylinders,
                                             .heads = drive->heads,
                                             .no_precompensation = UINT16_MAX,
                                             .control = drive->heads > MANY_HEADS ? MANY_HEADS : 0,
                                             .landing_zone = drive->cylinders,
                                             .sectors_per_track = drive->sectors_per_track};
    set_vector(index ? SECOND_DISK_TABLE_VECTOR : DISK_TABLE_VECTOR,
               far_pointer_to(&disk_tables[index]));
}

static void describe_drives(void)
{
    unsigned floppies = count_drives(DRIVE_FLOPPY);

    bda.equipment &= ~(EQUIPMENT_FLOPPY | (MAX_FLOPPIES - 1) << EQUIPMENT_FLOPPIES_SHIFT);
    if (floppies)
        bda.equipment |= EQUIPMENT_FLOPPY | (floppies - 1) << EQUIPMENT_FLOPPIES_SHIFT;
    bda.disk_count = count_drives(DRIVE_DISK);
    for (const struct drive *drive = handoff.drives; drive < handoff.drives + DRIVE_SLOTS; drive++)
        if (drive->kind == DRIVE_FLOPPY)
            describe_floppy(drive);
        else if (drive->kind == DRIVE_DISK)
            describe_disk(drive);
}

void disk_init(void)
{
    floppy_tables[0] = usual_floppy;
    set_vector(FLOPPY_TABLE_VECTOR, far_pointer_to(floppy_tables));
    describe_drives();
}

void end_emulation(void)
{
    struct drive *emulated = &handoff.drives[0];

    if (emulated->kind == DRIVE_ABSENT)
        return;
    for (struct drive *drive = emulated + 1; drive < handoff.drives + DRIVE_SLOTS; drive++)
        drive->number -= drive->kind == emulated->kind;
    emulated->kind = DRIVE_ABSENT;
    describe_drives();
}
