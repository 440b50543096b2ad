/* The registers with which the VGA of Bochs and QEMU leaves the VGA's modes. */
#pragma once

#include <x86/io.h>

#define DISPI_INDEX 0x1ce
#define DISPI_DATA  0x1cf

enum dispi_register {
    DISPI_ID,
    DISPI_WIDTH,
    DISPI_HEIGHT,
    DISPI_DEPTH,
    DISPI_ENABLE,
    DISPI_BANK,
    DISPI_VIRTUAL_WIDTH,
    DISPI_VIRTUAL_HEIGHT,
    DISPI_X_OFFSET,
    DISPI_Y_OFFSET,
    DISPI_MEMORY_BANKS,
};

#define DISPI_ID_FAMILY  0xb0c0
#define DISPI_ID_LATEST  0xb0c5
#define DISPI_ID_VERSION 0x000f
#define DISPI_BANK_SIZE  0x10000

#define DISPI_ENABLED    0x01
#define DISPI_GET_LIMITS 0x02 /* the size and the depth read as the most they can be */
#define DISPI_8_BIT_DAC  0x20
#define DISPI_LINEAR     0x40
#define DISPI_NO_CLEAR   0x80

static inline void dispi_write(enum dispi_register index, uint16_t value)
{
    outw(DISPI_INDEX, index);
    outw(DISPI_DATA, value);
}

static inline uint16_t dispi_read(enum dispi_register index)
{
    outw(DISPI_INDEX, index);
    return inw(DISPI_DATA);
}
