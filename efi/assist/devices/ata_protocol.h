/* What the parts of the ATA model share. Each works on the channel's active device. */
#pragma once

#include "assist/devices/ata.h"

#define ATA_READY         (ATA_STATUS_DRDY | ATA_STATUS_DSC)
#define ATA_MOST_MULTIPLE 16
#define ATA_LBA28_SECTORS 0x0fffffff

/* Transfer modes, as SET FEATURES names them. Each kind of DMA has the modes 0 to 2. */
#define ATA_MODE_PIO4      0x0c
#define ATA_MODE_MULTIWORD 0x20
#define ATA_MODE_ULTRA     0x40
#define ATA_MODE_NUMBER    0x07
#define ATA_BEST_DMA_MODE  2

/* ata.c */
void ata_interrupt(struct ata_channel *channel);
/* Ends the command with an interrupt. `error` is 0 for success. */
void ata_complete(struct ata_channel *channel, uint8_t error);
/* Refills a buffer that has been read to its end. Returns false if the image fails. */
bool ata_fetch(struct ata_channel *channel);
/* Lets the host read the next block of the buffer. Returns its size. */
uint32_t ata_offer_block(struct ata_channel *channel);

/* ata_disk.c */
struct ata_geometry ata_default_geometry(const struct drive *drive);
/* Returns false for a command that is not a disk's own. */
bool ata_disk_command(struct ata_channel *channel, uint8_t command);
/* Stores the whole sectors that the host has sent. Returns false if the image fails. */
bool ata_disk_store(struct ata_channel *channel);

/* ata_identify.c: fills the first sector of the buffer. */
void ata_identify(const struct ata_device *device, uint16_t *words);

/* bus_master.c: the command's data moves as soon as the bus master is started too. */
void ata_await_dma(struct ata_channel *channel, enum ata_dma direction,
                   void (*after)(struct ata_channel *channel, bool worked));

/* atapi.c */
void atapi_start_packet(struct ata_channel *channel);

static inline bool has_moved_all(const struct ata_channel *channel)
{
    return channel->position >= channel->filled && !channel->sectors_left;
}

/* Sectors gather in the buffer, as each write to the image may cost a flush of the stick. */
static inline uint32_t bytes_to_gather(const struct ata_channel *channel)
{
    uint32_t all = channel->sectors_left * SECTOR_SIZE;

    return (all < ATA_BUFFER_SIZE ? all : ATA_BUFFER_SIZE) - channel->position;
}

static inline bool is_packet_device(const struct ata_device *device)
{
    return device->image && device->image->drive.kind == DRIVE_CDROM;
}

static inline uint32_t chs_capacity(struct ata_geometry geometry)
{
    return geometry.cylinders * geometry.heads * geometry.sectors_per_track;
}
