/*
 * The cylinders, heads and sectors that int 13h reports. An image does not record them, but its
 * boot code counts on the ones that it was made with.
 */
#pragma once

#include "loader/formats/boot_sector.h"

#define FLOPPY_1200K_SECTORS 2400
#define FLOPPY_1440K_SECTORS 2880
#define FLOPPY_2880K_SECTORS 5760

/* A hard disk, as the first of its kind, in RAM at address 0. */
struct drive disk_geometry(const struct boot_sector *first, uint64_t sectors);

/*
 * Gives a hard disk its size, and keeps its heads and sectors per track. Only whole cylinders
 * count, so a disk of less than one gets more sectors.
 */
void disk_resize(struct drive *drive, uint64_t sectors);

/* Like disk_geometry(): a CD of this many bytes. */
struct drive cd_geometry(uint64_t size);

/* Like disk_geometry(): a floppy, which may outrun the image. DRIVE_ABSENT if none holds it. */
struct drive floppy_geometry(const struct boot_sector *first, uint64_t sectors);

/* The floppy with exactly this many sectors, or DRIVE_ABSENT. */
struct drive standard_floppy(uint64_t sectors);
