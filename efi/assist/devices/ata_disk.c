/* A disk's own commands: its three ways to name a sector, and the transfers. */
#include "assist/devices/ata_protocol.h"

#include "text/bytes.h"

#define MOST_HEADS             16
#define MOST_SECTORS_PER_TRACK 63
#define MOST_DEFAULT_CYLINDERS 16383
#define STEP_RATE              0x0f
#define NO_SECTOR              UINT64_MAX

enum transfer_flags {
    READS = 0x01,
    WRITES = 0x02,
    MULTIPLE = 0x04,
    LBA48 = 0x08,
    DMA = 0x10,
};

static const struct {
    uint8_t command, flags;
} transfers[] = {
    {ATA_READ_SECTORS, READS},
    {ATA_READ_SECTORS_ONCE, READS},
    {ATA_READ_SECTORS_EXT, READS | LBA48},
    {ATA_READ_MULTIPLE, READS | MULTIPLE},
    {ATA_READ_MULTIPLE_EXT, READS | MULTIPLE | LBA48},
    {ATA_WRITE_SECTORS, WRITES},
    {ATA_WRITE_SECTORS_ONCE, WRITES},
    {ATA_WRITE_SECTORS_EXT, WRITES | LBA48},
    {ATA_WRITE_MULTIPLE, WRITES | MULTIPLE},
    {ATA_WRITE_MULTIPLE_EXT, WRITES | MULTIPLE | LBA48},
    {ATA_READ_DMA, READS | DMA},
    {ATA_READ_DMA_ONCE, READS | DMA},
    {ATA_READ_DMA_EXT, READS | DMA | LBA48},
    {ATA_WRITE_DMA, WRITES | DMA},
    {ATA_WRITE_DMA_ONCE, WRITES | DMA},
    {ATA_WRITE_DMA_EXT, WRITES | DMA | LBA48},
    {ATA_READ_VERIFY, 0},
    {ATA_READ_VERIFY_ONCE, 0},
    {ATA_READ_VERIFY_EXT, LBA48},
};

static struct ata_geometry geometry(const struct drive *drive, unsigned heads, unsigned per_track,
                                    unsigned most_cylinders)
{
    uint64_t cylinders = per_track ? drive->sectors / (heads * per_track) : 0;

    /* An image may be smaller than any disk. */
    cylinders += per_track && !cylinders;
    return (struct ata_geometry){cylinders < most_cylinders ? cylinders : most_cylinders, heads,
                                 per_track};
}

/* Int 13h's, where ATA can say it: old systems take the numbers from the BIOS's table. */
struct ata_geometry ata_default_geometry(const struct drive *drive)
{
    bool fits = drive->heads <= MOST_HEADS;

    return geometry(drive, fits ? drive->heads : MOST_HEADS,
                    fits ? drive->sectors_per_track : MOST_SECTORS_PER_TRACK,
                    MOST_DEFAULT_CYLINDERS);
}

static uint64_t named_sector(const struct ata_device *device)
{
    const struct ata_geometry *shape = &device->geometry;
    uint32_t head = device->registers[ATA_DEVICE] & ATA_DEVICE_HEAD, low = 0;
    uint64_t high = 0;

    for (unsigned i = ATA_LBA_HIGH; i >= ATA_LBA_LOW; i--) {
        low = low << 8 | (uint8_t)device->registers[i];
        high = high << 8 | device->registers[i] >> 8;
    }
    if (device->is_lba48)
        return high << 24 | low;
    if (device->registers[ATA_DEVICE] & ATA_DEVICE_LBA)
        return head << 24 | low;

    /* As in int 13h, a last, partial cylinder is not reported, but can be reached. */
    uint32_t cylinder = low >> 8, sector = (uint8_t)low - 1;
    if (head >= shape->heads || sector >= shape->sectors_per_track)
        return NO_SECTOR;
    return (cylinder * shape->heads + head) * shape->sectors_per_track + sector;
}

/* A command leaves the registers at the last sector that it moved, or the one that failed. */
static void name_sector(struct ata_device *device, uint64_t address)
{
    const struct ata_geometry *shape = &device->geometry;
    uint16_t *registers = device->registers;

    if (!device->is_lba48 && !(registers[ATA_DEVICE] & ATA_DEVICE_LBA) &&
        shape->sectors_per_track) {
        uint32_t track = address / shape->sectors_per_track;

        address = track % shape->heads << 24 | (uint16_t)(track / shape->heads) << 8 |
                  (uint8_t)(address % shape->sectors_per_track + 1);
    }
    if (!device->is_lba48)
        registers[ATA_DEVICE] =
            (registers[ATA_DEVICE] & ~ATA_DEVICE_HEAD) | (address >> 24 & ATA_DEVICE_HEAD);
    for (unsigned i = ATA_LBA_LOW; i <= ATA_LBA_HIGH; i++, address >>= 8)
        registers[i] = (uint8_t)(address >> 24) << 8 | (uint8_t)address;
}

static void note_end(struct ata_channel *channel)
{
    name_sector(channel->active, channel->sector - !channel->sectors_left);
    channel->active->registers[ATA_COUNT] = channel->sectors_left;
}

static void fail(struct ata_channel *channel, uint8_t error)
{
    note_end(channel);
    ata_complete(channel, error);
}

/* An interrupt comes before each block, and none after the last. */
static void read_block(struct ata_channel *channel)
{
    if (has_moved_all(channel)) {
        note_end(channel);
        channel->active->status = ATA_READY;
    } else if (ata_fetch(channel)) {
        ata_offer_block(channel);
    } else {
        fail(channel, ATA_ERROR_UNC);
    }
}

bool ata_disk_store(struct ata_channel *channel)
{
    const struct disk_image *image = channel->active->image;
    uint32_t count = channel->position / SECTOR_SIZE;

    if (count && image->transfer(image, channel->sector, count, channel->buffer, true) != DISK_OK)
        return false;
    channel->sector += count;
    channel->sectors_left -= count;
    channel->position = 0;
    return true;
}

static void ask_for_block(struct ata_channel *channel)
{
    uint32_t end = channel->position + channel->block_size;
    uint32_t all = channel->sectors_left * SECTOR_SIZE;

    channel->write_end = end < all ? end : all;
    channel->active->status = ATA_READY | ATA_STATUS_DRQ;
}

static void take_block(struct ata_channel *channel)
{
    if (!bytes_to_gather(channel) && !ata_disk_store(channel)) {
        fail(channel, ATA_ERROR_ABRT);
    } else if (channel->sectors_left) {
        ask_for_block(channel);
        ata_interrupt(channel);
    } else {
        note_end(channel);
        ata_complete(channel, 0);
    }
}

static void end_dma(struct ata_channel *channel, bool worked)
{
    uint8_t error = channel->dma == ATA_DMA_TO_MEMORY ? ATA_ERROR_UNC : ATA_ERROR_ABRT;

    note_end(channel);
    ata_complete(channel, worked ? 0 : error);
}

static void start_transfer(struct ata_channel *channel, enum transfer_flags flags)
{
    struct ata_device *device = channel->active;
    uint32_t most = flags & LBA48 ? UINT16_MAX : UINT8_MAX;

    device->is_lba48 = flags & LBA48;
    channel->sector = named_sector(device);
    channel->sectors_left = ((device->registers[ATA_COUNT] - 1) & most) + 1; /* 0 is the most */
    channel->block_size = (flags & MULTIPLE ? device->multiple : 1) * SECTOR_SIZE;

    if (!channel->block_size || (flags & DMA && !device->dma_mode)) {
        ata_complete(channel, ATA_ERROR_ABRT);
    } else if (!image_holds(device->image, channel->sector, channel->sectors_left)) {
        ata_complete(channel, ATA_ERROR_IDNF);
    } else if (flags & DMA) {
        ata_await_dma(channel, flags & READS ? ATA_DMA_TO_MEMORY : ATA_DMA_FROM_MEMORY, end_dma);
    } else if (flags & READS) {
        channel->after_block = read_block;
        read_block(channel);
    } else if (flags & WRITES) {
        channel->after_block = take_block;
        channel->is_storing = true;
        ask_for_block(channel);
    } else {
        ata_complete(channel, 0);
    }
}

bool ata_disk_command(struct ata_channel *channel, uint8_t command)
{
    struct ata_device *device = channel->active;
    uint8_t count = device->registers[ATA_COUNT], family = command & ~STEP_RATE;

    for (size_t i = 0; i < COUNT_OF(transfers); i++) {
        if (transfers[i].command == command) {
            start_transfer(channel, transfers[i].flags);
            return true;
        }
    }
    if (command == ATA_INITIALIZE_PARAMETERS)
        device->geometry =
            geometry(&device->image->drive, (device->registers[ATA_DEVICE] & ATA_DEVICE_HEAD) + 1,
                     count, UINT16_MAX);
    else if (command == ATA_SET_MULTIPLE_MODE && count <= ATA_MOST_MULTIPLE &&
             !(count & (count - 1)))
        device->multiple = count;
    else if (family != ATA_RECALIBRATE && family != ATA_SEEK && command != ATA_FLUSH_CACHE_EXT)
        return false;
    ata_complete(channel, 0);
    return true;
}
