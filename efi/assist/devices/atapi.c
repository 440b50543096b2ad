/* The PACKET command's protocol, which carries a CD drive's commands over ATA. */
#include "assist/devices/ata_protocol.h"
#include "assist/devices/atapi_cdrom.h"

#include "text/bytes.h"

#define FEATURES_DMA    0x01
#define REASON_CD       0x01 /* a packet or a status, not data */
#define REASON_IO       0x02 /* to the host */
#define SENSE_KEY_SHIFT 4    /* in the error register */

static void finish(struct ata_channel *channel, enum sense sense)
{
    struct ata_device *device = channel->active;

    device->sense = sense;
    device->registers[ATA_COUNT] = REASON_CD | REASON_IO;
    ata_complete(channel, sense >> 8 << SENSE_KEY_SHIFT);
}

static void send_block(struct ata_channel *channel)
{
    uint16_t *registers = channel->active->registers;

    if (has_moved_all(channel)) {
        finish(channel, SENSE_NONE);
    } else if (ata_fetch(channel)) {
        uint32_t size = ata_offer_block(channel);

        registers[ATA_COUNT] = REASON_IO;
        registers[ATA_LBA_MID] = (uint8_t)size;
        registers[ATA_LBA_HIGH] = size >> 8;
    } else {
        finish(channel, SENSE_READ_ERROR);
    }
}

static void end_dma(struct ata_channel *channel, bool worked)
{
    finish(channel, worked ? SENSE_NONE : SENSE_READ_ERROR);
}

static bool asks_for_dma(const struct ata_device *device)
{
    return device->registers[ATA_FEATURES] & FEATURES_DMA;
}

static void take_packet(struct ata_channel *channel)
{
    uint8_t packet[ATAPI_PACKET_SIZE];

    memcpy(packet, channel->buffer, sizeof(packet));

    struct cdrom_answer answer =
        cdrom_command(channel->active->image, channel->active->sense, packet, channel->buffer);
    if (answer.sense != SENSE_NONE) {
        finish(channel, answer.sense);
        return;
    }
    channel->position = channel->write_end = 0;
    channel->filled = answer.size;
    channel->sector = answer.sector;
    channel->sectors_left = answer.sectors;
    channel->after_block = send_block;
    if (channel->active->dma_mode && asks_for_dma(channel->active) && !has_moved_all(channel)) {
        channel->active->registers[ATA_COUNT] = REASON_IO;
        ata_await_dma(channel, ATA_DMA_TO_MEMORY, end_dma);
    } else {
        send_block(channel);
    }
}

void atapi_start_packet(struct ata_channel *channel)
{
    struct ata_device *device = channel->active;
    uint16_t limit = device->registers[ATA_LBA_HIGH] << 8 | (uint8_t)device->registers[ATA_LBA_MID];

    if (asks_for_dma(device) && !device->dma_mode) {
        ata_complete(channel, ATA_ERROR_ABRT);
        return;
    }
    /* Whole sectors where they fit, else whole words. A limit of no word at all is none. */
    if (limit < sizeof(uint16_t))
        limit = UINT16_MAX;
    channel->block_size =
        limit - limit % (limit < CD_SECTOR_SIZE ? sizeof(uint16_t) : CD_SECTOR_SIZE);
    channel->write_end = ATAPI_PACKET_SIZE;
    channel->after_block = take_packet;
    device->registers[ATA_COUNT] = REASON_CD;
    device->status = ATA_READY | ATA_STATUS_DRQ;
}
