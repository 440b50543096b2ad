/* A drive for the controllers' tests. Until it is written, a sector is made of its own number. */
#pragma once

#include "assist/devices/disk_image.h"

/* Those below this one can be written. */
#define FAKE_STORED_SECTORS 400

extern struct fake_store {
    uint8_t sectors[FAKE_STORED_SECTORS][SECTOR_SIZE];
    bool is_written[FAKE_STORED_SECTORS];
    unsigned writes; /* calls, not sectors */
    enum disk_status fails_with;
    bool is_gone;
    unsigned interrupts; /* rising edges */
} fake;

/* These forget all of the above. A transfer beyond the drive aborts. */
struct disk_image fake_disk(uint64_t sectors, unsigned heads, unsigned sectors_per_track);
struct disk_image fake_floppy(unsigned cylinders, unsigned heads, unsigned sectors_per_track);
struct disk_image fake_cd(uint32_t sectors);

struct irq_output fake_irq(void);
