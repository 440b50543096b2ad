/* int 13h */
#pragma once

#include <contract/drive.h>

#include "frame/regs.h"

#define DISK_VECTOR 0x13

/* The drives in the BDA, and their parameter tables. */
void disk_init(void);

/* Every function that moves no sector. `drive` is NULL if DL names none. */
void disk_query(struct regs *regs, const struct drive *drive);

/* Ends a call, and keeps the status for AH=01h. */
void disk_finish(struct regs *regs, enum disk_status status);
