/* int 13h */
#pragma once

#include <contract/drive.h>

#include "frame/regs.h"

#define FLOPPY_TABLE_VECTOR      0x1e
#define DISK_TABLE_VECTOR        0x41
#define SECOND_DISK_TABLE_VECTOR 0x46

#define SECTOR_BITS 6 /* of CL; the other two belong to the cylinder */

enum disk_function {
    DISK_RESET = 0x00,
    DISK_READ = 0x02,
    DISK_WRITE = 0x03,
    DISK_VERIFY = 0x04,
    DISK_EXTENDED_READ = 0x42,
    DISK_EXTENDED_WRITE = 0x43,
    DISK_EXTENDED_VERIFY = 0x44,
    DISK_EXTENDED_SEEK = 0x47,
};

/* The drives in the BDA, and their parameter tables. */
void disk_init(void);

/* The functions that read, write, verify or seek. */
void disk_transfer(struct regs *regs, const struct drive *drive);

/* Every function that moves no sector. `drive` is NULL if DL names none. */
void disk_query(struct regs *regs, const struct drive *drive);

/* Ends a call, and keeps the status for AH=01h. */
void disk_finish(struct regs *regs, enum disk_status status);
