#include "loader/formats/geometry.h"

#include <hw/fdc.h>

#include "numbers.h"
#include "text/bytes.h"

#define FLOPPY_HEADS         2
#define FLOPPY_CYLINDERS     80
#define MAX_FLOPPY_CYLINDERS 255
/* A real drive steps a few tracks past the last one. */
#define OVERSTEP_CYLINDERS 84
#define OVERSTEP_OF_360K   42

/* Sectors on a track. */
#define TRACK_OF_1200K 15

enum floppy_type {
    FLOPPY_360K = 1,
    FLOPPY_1200K,
    FLOPPY_720K,
    FLOPPY_1440K,
    FLOPPY_2880K,
};

static const struct format {
    uint8_t cylinders, heads, sectors_per_track;
} formats[] = {
    {40, 1, 8},  /* 160 KiB */
    {40, 1, 9},  /* 180 */
    {40, 2, 8},  /* 320 */
    {40, 2, 9},  /* 360 */
    {80, 2, 8},  /* 640 */
    {80, 2, 9},  /* 720 */
    {80, 2, 10}, /* 800 */
    {80, 2, 15}, /* 1200 */
    {80, 2, 18}, /* 1440 */
    {80, 2, 20}, /* 1600 */
    {80, 2, 21}, /* 1680, Microsoft's DMF */
    {82, 2, 21}, /* 1722 */
    {83, 2, 21}, /* 1743 */
    {80, 2, 23}, /* 1840 */
    {80, 2, 24}, /* 1920 */
    {80, 2, 36}, /* 2880 */
    {80, 2, 48}, /* 3840 */
};

/* The simplest drive that takes the format. */
static enum floppy_type drive_type(unsigned cylinders, unsigned sectors_per_track)
{
    if (sectors_per_track <= MOST_DOUBLE_DENSITY)
        return cylinders <= OVERSTEP_OF_360K ? FLOPPY_360K : FLOPPY_720K;
    if (sectors_per_track == TRACK_OF_1200K)
        return FLOPPY_1200K;
    return sectors_per_track <= MOST_HIGH_DENSITY ? FLOPPY_1440K : FLOPPY_2880K;
}

/* With as many cylinders as it takes to hold the sectors, up to a limit. */
static struct drive floppy(uint64_t sectors, unsigned heads, unsigned sectors_per_track,
                           unsigned max_cylinders)
{
    unsigned cylinder_size = heads * sectors_per_track;

    if (sectors > max_cylinders * cylinder_size)
        return (struct drive){.kind = DRIVE_ABSENT};

    unsigned cylinders = ((unsigned)sectors + cylinder_size - 1) / cylinder_size;
    return (struct drive){
        .kind = DRIVE_FLOPPY,
        .number = DRIVE_FIRST_FLOPPY,
        .sector_size = SECTOR_SIZE,
        .sectors = cylinders * cylinder_size,
        .cylinders = cylinders,
        .heads = heads,
        .sectors_per_track = sectors_per_track,
        .floppy_type = drive_type(cylinders, sectors_per_track),
    };
}

struct drive standard_floppy(uint64_t sectors)
{
    for (const struct format *format = formats; format < formats + COUNT_OF(formats); format++)
        if (sectors == (unsigned)format->cylinders * format->heads * format->sectors_per_track)
            return floppy(sectors, format->heads, format->sectors_per_track, format->cylinders);
    return (struct drive){.kind = DRIVE_ABSENT};
}

/* Hobby Makefiles write only the sectors in use, or append them to a whole floppy. */
static struct drive nearest_floppy(uint64_t sectors, unsigned standard_size)
{
    return floppy(greater(sectors, standard_size), FLOPPY_HEADS,
                  standard_size / (FLOPPY_CYLINDERS * FLOPPY_HEADS), OVERSTEP_CYLINDERS);
}

struct drive floppy_geometry(const struct boot_sector *first, uint64_t sectors)
{
    const struct bpb *bpb = &first->bpb;
    struct drive drive = {.kind = DRIVE_ABSENT};

    if (has_bpb(first) && bpb->sectors && bpb->heads <= FLOPPY_HEADS)
        drive = floppy(greater(sectors, bpb->sectors), bpb->heads, bpb->sectors_per_track,
                       MAX_FLOPPY_CYLINDERS);
    if (drive.kind == DRIVE_ABSENT)
        drive = standard_floppy(sectors);
    if (drive.kind == DRIVE_ABSENT)
        drive = nearest_floppy(sectors, FLOPPY_1440K_SECTORS);
    if (drive.kind == DRIVE_ABSENT)
        drive = nearest_floppy(sectors, FLOPPY_2880K_SECTORS);
    return drive;
}
