/* DMA for an ATA channel. A whole transfer takes place within the write that allows it. */
#include <x86/registers.h>

#include "assist/devices/ata_protocol.h"
#include "numbers.h"
#include "text/bytes.h"

#define LARGEST_REGION 0x10000

/* Each of these two returns how much it moved, or 0 if the image fails. */
static uint32_t to_memory(struct ata_channel *channel, void *memory, uint32_t size)
{
    const struct disk_image *image = channel->active->image;
    uint32_t count = lesser(size / image->drive.sector_size, channel->sectors_left);

    /* From an image in RAM, one copy will do. The firmware is better asked for much at a time. */
    if (count && channel->position >= channel->filled && image->drive.backing != BACKING_FIRMWARE) {
        if (image->transfer(image, channel->sector, count, memory, false) != DISK_OK)
            return 0;
        channel->sector += count;
        channel->sectors_left -= count;
        return count * image->drive.sector_size;
    }
    if (!ata_fetch(channel))
        return 0;
    size = lesser(size, channel->filled - channel->position);
    memcpy(memory, channel->buffer + channel->position, size);
    channel->position += size;
    return size;
}

static uint32_t from_memory(struct ata_channel *channel, void *memory, uint32_t size)
{
    size = lesser(size, bytes_to_gather(channel));
    memcpy(channel->buffer + channel->position, memory, size);
    channel->position += size;
    return bytes_to_gather(channel) || ata_disk_store(channel) ? size : 0;
}

static bool take_region(struct bus_master *master)
{
    uint32_t words[sizeof(struct dma_region) / sizeof(uint32_t)];
    struct dma_region region;

    for (size_t i = 0; i < COUNT_OF(words); i++, master->next_region += sizeof(*words)) {
        const void *word = master->reach(master->next_region);

        if (!word)
            return false;
        memcpy(&words[i], word, sizeof(*words));
    }
    memcpy(&region, words, sizeof(region));
    region.size = align_down(region.size, sizeof(uint16_t));
    master->address = align_down(region.address, sizeof(uint16_t));
    master->left = region.size ? region.size : LARGEST_REGION;
    master->is_last_region = region.flags & DMA_REGION_IS_LAST;
    return true;
}

static bool move_piece(struct ata_channel *channel)
{
    struct bus_master *master = &channel->bus_master;
    bool is_to_memory = channel->dma == ATA_DMA_TO_MEMORY;
    void *memory = master->left || take_region(master) ? master->reach(master->address) : NULL;

    if (!memory || is_to_memory != !!(master->command & BUS_MASTER_TO_MEMORY)) {
        master->status = (master->status & ~BUS_MASTER_ACTIVE) | BUS_MASTER_ERROR;
        return false;
    }

    uint32_t size = lesser(master->left, PAGE_SIZE - master->address % PAGE_SIZE);
    size = (is_to_memory ? to_memory : from_memory)(channel, memory, size);
    master->address += size;
    if (!(master->left -= size) && master->is_last_region)
        master->status &= ~BUS_MASTER_ACTIVE;
    return size;
}

/* After a table that is too short the drive waits on, with no interrupt. */
static void run(struct ata_channel *channel)
{
    while (channel->dma && channel->bus_master.status & BUS_MASTER_ACTIVE) {
        bool worked = move_piece(channel);

        if (!worked || has_moved_all(channel))
            channel->after_dma(channel, worked);
    }
}

void ata_await_dma(struct ata_channel *channel, enum ata_dma direction,
                   void (*after)(struct ata_channel *channel, bool worked))
{
    channel->dma = direction;
    channel->after_dma = after;
    channel->active->status = ATA_READY | ATA_STATUS_DRQ;
    run(channel);
}

uint8_t bus_master_read(const struct ata_channel *channel, unsigned offset)
{
    const struct bus_master *master = &channel->bus_master;

    if (offset >= BUS_MASTER_TABLE)
        return master->table >> (offset - BUS_MASTER_TABLE) * BYTE_BITS;
    if (offset == BUS_MASTER_STATUS)
        return master->status;
    return offset == BUS_MASTER_COMMAND ? master->command : 0;
}

static void take_command(struct ata_channel *channel, uint8_t command)
{
    struct bus_master *master = &channel->bus_master;

    if (!(command & BUS_MASTER_START)) {
        master->status &= ~BUS_MASTER_ACTIVE;
    } else if (!(master->command & BUS_MASTER_START)) {
        master->status |= BUS_MASTER_ACTIVE;
        master->next_region = master->table;
        master->left = 0;
    }
    master->command = command & (BUS_MASTER_START | BUS_MASTER_TO_MEMORY);
    run(channel);
}

void bus_master_write(struct ata_channel *channel, unsigned offset, uint8_t value)
{
    struct bus_master *master = &channel->bus_master;

    if (offset >= BUS_MASTER_TABLE) {
        ((uint8_t *)&master->table)[offset - BUS_MASTER_TABLE] = value;
        master->table = align_down(master->table, sizeof(uint32_t));
    } else if (offset == BUS_MASTER_STATUS) {
        master->status &=
            ~(BUS_MASTER_CAPABLE | (value & (BUS_MASTER_ERROR | BUS_MASTER_INTERRUPT)));
        master->status |= value & BUS_MASTER_CAPABLE;
    } else if (offset == BUS_MASTER_COMMAND) {
        take_command(channel, value);
    }
}
