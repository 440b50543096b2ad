/* What int 13h says about its drives, after IBM, the EDD specification and El Torito. */
#include "disk/int13.h"
#include "disk/tables.h"
#include "frame/far.h"
#include "frame/service.h"
#include "report/report.h"

enum function {
    GET_STATUS = 0x01,
    FORMAT_TRACK = 0x05,
    GET_GEOMETRY = 0x08,
    SET_PARAMETERS = 0x09,
    SEEK = 0x0c,
    RESET_HARD_DISK = 0x0d,
    TEST_READY = 0x10,
    RECALIBRATE = 0x11,
    SELF_TEST = 0x14,
    GET_TYPE = 0x15,
    WAS_CHANGED = 0x16,
    SET_FORMAT_TYPE = 0x17,
    SET_FORMAT_MEDIA = 0x18,
    CHECK_EXTENSIONS = 0x41,
    LOCK = 0x45,
    EJECT = 0x46,
    GET_PARAMETERS = 0x48,
    EXTENDED_WAS_CHANGED = 0x49,
    CD_EMULATION = 0x4b,
};

#define TYPE_FLOPPY    1
#define TYPE_HARD_DISK 3

#define EXTENSIONS_ASKED     0x55aa
#define EXTENSIONS_PRESENT   0xaa55
#define EDD_VERSION          0x30
#define EDD_SUBSETS          0x07 /* access by number, locking, and parameters */
#define EDD_GEOMETRY_VALID   0x02
#define EDD_MOST_CHS_SECTORS (1024 * 255 * 63)
#define EDD_CD_FLAGS         0x74 /* removable, with a change line and a lock, and no geometry */

#define END_EMULATION 0x00
#define ALL_DRIVES    0x7f

struct __attribute__((packed)) edd_parameters {
    uint16_t size, flags;
    uint32_t cylinders, heads, sectors_per_track;
    uint64_t sectors;
    uint16_t sector_size;
    uint32_t no_ata_table; /* from EDD 2.0 */
};

struct __attribute__((packed)) cd_specification {
    uint8_t size, media_type, drive, controller;
    uint32_t image_sector;
    uint16_t device, cache_segment, load_segment, load_count;
    uint8_t cylinder_low, sectors_and_cylinder_high, last_head;
};

/* As CX holds them. */
static uint16_t last_cylinder_and_sector(const struct drive *drive)
{
    uint16_t cylinder = drive->cylinders - 1;

    return cylinder << 8 | cylinder >> 8 << SECTOR_BITS | drive->sectors_per_track;
}

static void give_floppy_table(struct regs *regs, const struct drive *drive)
{
    regs->es = own_segment();
    regs->di = (uintptr_t)&floppy_tables[drive->number];
}

static enum disk_status get_geometry(struct regs *regs, const struct drive *drive)
{
    if (drive->kind == DRIVE_CDROM)
        return DISK_BAD_COMMAND;
    if (drive->kind == DRIVE_FLOPPY) {
        regs->bx = drive->floppy_type;
        give_floppy_table(regs, drive);
    }
    regs->al = 0;
    regs->cx = last_cylinder_and_sector(drive);
    regs->dh = drive->heads - 1;
    return DISK_OK;
}

static enum disk_status get_parameters(const struct regs *regs, const struct drive *drive)
{
    uint16_t room = far_read16(regs->ds, regs->si);
    struct edd_parameters parameters = {
        room < sizeof(parameters) ? offsetof(struct edd_parameters, no_ata_table)
                                  : sizeof(parameters),
        drive->sectors <= EDD_MOST_CHS_SECTORS ? EDD_GEOMETRY_VALID : 0,
        drive->cylinders,
        drive->heads,
        drive->sectors_per_track,
        drive->sectors,
        drive->sector_size,
        UINT32_MAX,
    };

    if (room < parameters.size)
        return DISK_BAD_COMMAND;
    if (drive->kind == DRIVE_CDROM) {
        parameters.flags = EDD_CD_FLAGS;
        parameters.cylinders = parameters.heads = parameters.sectors_per_track = UINT32_MAX;
    }
    far_write(regs->ds, regs->si, &parameters, parameters.size);
    return DISK_OK;
}

static enum disk_status cd_emulation(const struct regs *regs, const struct drive *asked)
{
    const struct cd_boot *boot = &handoff.cd_boot;
    struct drive *drive = &handoff.drives[0];
    struct cd_specification specification = {
        .size = sizeof(specification),
        .media_type = boot->media_type,
        .drive = drive->number,
        .image_sector = boot->image_sector,
        .load_segment = boot->load_segment,
        .load_count = boot->load_count,
    };
    bool is_about_it = asked ? asked < handoff.drives + PAYLOAD_SLOTS : regs->dl == ALL_DRIVES;

    if (!boot->present || !is_about_it || regs->al > 1)
        return DISK_BAD_COMMAND;
    if (drive->kind != DRIVE_CDROM) {
        specification.cylinder_low = last_cylinder_and_sector(drive) >> 8;
        specification.sectors_and_cylinder_high = last_cylinder_and_sector(drive);
        specification.last_head = drive->heads - 1;
        if (regs->al == END_EMULATION)
            end_emulation();
    }
    far_write(regs->ds, regs->si, &specification, sizeof(specification));
    return DISK_OK;
}

/* An image has one geometry, and its sectors are always there. They keep their bytes. */
static enum disk_status floppy_query(struct regs *regs, const struct drive *drive)
{
    switch (regs->ah) {
    case SET_FORMAT_MEDIA:
        if (regs->cx != last_cylinder_and_sector(drive))
            return DISK_BAD_MEDIA_TYPE;
        give_floppy_table(regs, drive);
        return DISK_OK;
    case WAS_CHANGED:
    case SET_FORMAT_TYPE:
        return DISK_OK;
    default:
        /* Programs try the extensions on every drive. That is no news. */
        if (regs->ah != CHECK_EXTENSIONS)
            name_unsupported(regs, DISK_VECTOR);
        return DISK_BAD_COMMAND;
    }
}

static enum disk_status fixed_query(struct regs *regs, const struct drive *drive)
{
    switch (regs->ah) {
    case CHECK_EXTENSIONS:
        if (regs->bx != EXTENSIONS_ASKED)
            return DISK_BAD_COMMAND;
        regs->bx = EXTENSIONS_PRESENT;
        regs->cx = EDD_SUBSETS;
        return DISK_OK;
    case GET_PARAMETERS:
        return get_parameters(regs, drive);
    case EJECT:
        return DISK_NOT_REMOVABLE;
    case LOCK:
    case SET_PARAMETERS:
    case SEEK:
    case RESET_HARD_DISK:
    case TEST_READY:
    case RECALIBRATE:
    case SELF_TEST:
    case EXTENDED_WAS_CHANGED:
        return DISK_OK;
    default:
        name_unsupported(regs, DISK_VECTOR);
        return DISK_BAD_COMMAND;
    }
}

static enum disk_status query(struct regs *regs, const struct drive *drive)
{
    if (regs->ah == CD_EMULATION)
        return cd_emulation(regs, drive);
    if (!drive)
        return DISK_BAD_COMMAND;
    switch (regs->ah) {
    case GET_STATUS:
        return drive->kind == DRIVE_FLOPPY ? bda.floppy_status : bda.disk_status;
    case GET_GEOMETRY:
        return get_geometry(regs, drive);
    case FORMAT_TRACK:
        return drive->read_only ? DISK_WRITE_PROTECTED : DISK_OK;
    case GET_TYPE:
        return DISK_OK;
    default:
        return drive->kind == DRIVE_FLOPPY ? floppy_query(regs, drive) : fixed_query(regs, drive);
    }
}

void disk_query(struct regs *regs, const struct drive *drive)
{
    uint8_t function = regs->ah;
    enum disk_status status = query(regs, drive);

    disk_finish(regs, status);
    if (status != DISK_OK)
        return;

    /* These answer in AH or DL, so only after the status has been put down. */
    if (function == CHECK_EXTENSIONS) {
        regs->ah = EDD_VERSION;
    } else if (function == GET_GEOMETRY) {
        regs->dl = count_drives(drive->kind);
    } else if (function == GET_TYPE && drive->kind == DRIVE_FLOPPY) {
        regs->ah = TYPE_FLOPPY;
    } else if (function == GET_TYPE) {
        uint32_t sectors = drive->cylinders * drive->heads * drive->sectors_per_track;

        regs->ah = TYPE_HARD_DISK;
        regs->cx = sectors >> 16;
        regs->dx = sectors;
    }
}
