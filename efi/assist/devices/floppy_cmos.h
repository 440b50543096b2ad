/*
 * The floppy drives' types in the CMOS memory, where systems look for them. The real byte is the
 * firmware's, so the guest gets one of its own, and a checksum that agrees with it.
 */
#pragma once

#include <stdint.h>

struct floppy_cmos {
    /* From the board: the real memory. */
    uint8_t (*read)(uint8_t index);
    void (*write)(uint8_t index, uint8_t value);

    uint8_t types; /* the first drive's in the high four bits */
};

/* Bit 7 of an index masks the NMI, and is passed on. */
uint8_t floppy_cmos_read(const struct floppy_cmos *cmos, uint8_t index);
void floppy_cmos_write(struct floppy_cmos *cmos, uint8_t index, uint8_t value);
