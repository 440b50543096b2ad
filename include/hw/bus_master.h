/* A PCI IDE function's DMA engine, after "Programming Interface for Bus Master IDE Controller". */
#pragma once

#include <stdint.h>

#define BUS_MASTER_BAR           4
#define BUS_MASTER_CHANNEL_PORTS 8
#define BUS_MASTER_PORTS         16

enum bus_master_register {
    BUS_MASTER_COMMAND = 0,
    BUS_MASTER_STATUS = 2,
    BUS_MASTER_TABLE = 4, /* four bytes */
};

#define BUS_MASTER_START     0x01
#define BUS_MASTER_TO_MEMORY 0x08

#define BUS_MASTER_ACTIVE    0x01
#define BUS_MASTER_ERROR     0x02 /* this and the next are cleared by writing 1 */
#define BUS_MASTER_INTERRUPT 0x04
#define BUS_MASTER_CAPABLE   0x60 /* a note of the BIOS's, a bit for each drive */

/* An entry of the table: a physical region descriptor. */
struct dma_region {
    uint32_t address;
    uint16_t size; /* 0 is 64 KiB */
    uint16_t flags;
};

#define DMA_REGION_IS_LAST 0x8000
