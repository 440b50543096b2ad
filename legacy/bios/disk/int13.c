#include "disk/int13.h"

#include "frame/service.h"

void disk_finish(struct regs *regs, enum disk_status status)
{
    *(regs->dl < DRIVE_FIRST_DISK ? &bda.floppy_status : &bda.disk_status) = status;
    set_status(regs, status);
}

static const struct drive *find_drive(uint8_t number)
{
    for (const struct drive *drive = handoff.drives; drive < handoff.drives + DRIVE_SLOTS; drive++)
        if (drive->kind != DRIVE_ABSENT && drive->number == number)
            return drive;
    return NULL;
}

void disk_service(struct regs *regs)
{
    const struct drive *drive = find_drive(regs->dl);
    bool by_number = (regs->ah >= DISK_EXTENDED_READ && regs->ah <= DISK_EXTENDED_VERIFY) ||
                     regs->ah == DISK_EXTENDED_SEEK;
    bool is_transfer = drive && ((by_number && drive->kind != DRIVE_FLOPPY) ||
                                 (regs->ah >= DISK_READ && regs->ah <= DISK_VERIFY));

    if (is_transfer)
        disk_transfer(regs, drive);
    else if (drive && regs->ah == DISK_RESET)
        disk_finish(regs, DISK_OK);
    else
        disk_query(regs, drive);
}
