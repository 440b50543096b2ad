/* What a program can find out about the drives without a call: the BDA and the parameter tables. */
#pragma once

#include "frame/service.h"

struct floppy_table {
    uint8_t step_rate, head_load, motor_ticks, size_code, sectors_per_track, gap, data_length;
    uint8_t format_gap, filler, settle_ms, spin_up_eighths, last_cylinder, data_rate, drive_type;
};

/* By drive number. */
extern struct floppy_table floppy_tables[MAX_FLOPPIES];

static inline unsigned count_drives(enum drive_kind kind)
{
    unsigned count = 0;

    for (unsigned slot = 0; slot < DRIVE_SLOTS; slot++)
        count += handoff.drives[slot].kind == kind;
    return count;
}

/* Removes the drive that a CD emulates. The others of its kind move down into its place. */
void end_emulation(void);
