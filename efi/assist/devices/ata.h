/* An ATA channel with up to two devices, disks or CDs. They are never busy. */
#pragma once

#include <hw/ata.h>
#include <hw/bus_master.h>
#include <stddef.h>

#include "assist/devices/disk_image.h"

#define ATA_DEVICES     2
#define ATA_BUFFER_SIZE 0x10000

struct ata_geometry {
    uint16_t cylinders, heads, sectors_per_track;
};

struct ata_device {
    const struct disk_image *image; /* NULL if there is no device */
    /* By enum ata_register. A write moves the old value to the high byte, for LBA48. */
    uint16_t registers[ATA_DEVICE + 1];
    uint8_t status, error;

    struct ata_geometry geometry; /* a disk's, for CHS */
    uint8_t multiple;             /* sectors in a block of READ or WRITE MULTIPLE */
    bool is_lba48;                /* the present command */

    uint8_t dma_mode; /* as SET FEATURES names it; 0 on a channel with no bus master */

    uint16_t sense; /* a CD's last failure: the sense key above the additional sense code */
};

enum ata_dma {
    ATA_NO_DMA,
    ATA_DMA_TO_MEMORY,
    ATA_DMA_FROM_MEMORY,
};

struct bus_master {
    /* From the board: the rest of a page of RAM, or NULL. Without this, there is no bus master. */
    void *(*reach)(uint32_t address);

    uint8_t command, status;
    uint32_t table;
    /* How far it has come in the table. */
    uint32_t next_region, address, left;
    bool is_last_region;
};

struct ata_channel {
    /* From the board, as are the devices' images. */
    uint8_t *buffer; /* ATA_BUFFER_SIZE bytes */
    struct irq_output intrq;

    struct ata_device devices[ATA_DEVICES];
    struct ata_device *active; /* the one that had the last command */
    uint8_t control;
    bool interrupt_pending;

    /* The data port is at `position` in the buffer, in a block that ends at one of these two. */
    uint32_t position, read_end, write_end;
    void (*after_block)(struct ata_channel *channel);
    uint32_t block_size;
    uint32_t filled; /* the bytes that the buffer holds for reading */

    /* What the command has yet to move between the buffer and the image. */
    uint64_t sector;
    uint32_t sectors_left;
    bool is_storing;
    uint8_t dma; /* an enum ata_dma: what the command waits for */

    struct bus_master bus_master;
    void (*after_dma)(struct ata_channel *channel, bool worked);
};

void ata_power_on(struct ata_channel *channel);

/* Any register but the data port. */
uint8_t ata_read(struct ata_channel *channel, enum ata_register which);
void ata_write(struct ata_channel *channel, enum ata_register which, uint8_t value);

/* The data port, for an even number of bytes. Outside a transfer it reads as ones. */
void ata_read_data(struct ata_channel *channel, void *to, size_t size);
void ata_write_data(struct ata_channel *channel, const void *from, size_t size);

/* The bus master's registers, a byte at a time. */
uint8_t bus_master_read(const struct ata_channel *channel, unsigned offset);
void bus_master_write(struct ata_channel *channel, unsigned offset, uint8_t value);
