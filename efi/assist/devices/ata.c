/* The registers, resets and interrupts, and the commands that both kinds of device have. */
#include "assist/devices/ata_protocol.h"

#include "numbers.h"
#include "text/bytes.h"

#define DIAGNOSTIC_PASSED     0x01
#define PACKET_SIGNATURE_MID  0x14
#define PACKET_SIGNATURE_HIGH 0xeb
#define POWER_MODE_ACTIVE     0xff

enum feature {
    SET_TRANSFER_MODE = 0x03,
    DISABLE_LOOK_AHEAD = 0x55,
    KEEP_SETTINGS = 0x66,
    DISABLE_WRITE_CACHE = 0x82,
    ENABLE_LOOK_AHEAD = 0xaa,
};

static struct ata_device *selected(struct ata_channel *channel)
{
    return &channel->devices[channel->devices[0].registers[ATA_DEVICE] & ATA_DEVICE_DEV ? 1 : 0];
}

static void drive_intrq(struct ata_channel *channel)
{
    bool level = channel->interrupt_pending && selected(channel) == channel->active &&
                 !(channel->control & ATA_CONTROL_NIEN);

    if (level && !channel->intrq.level)
        channel->bus_master.status |= BUS_MASTER_INTERRUPT;
    irq_output_set(&channel->intrq, level);
}

static void set_pending(struct ata_channel *channel, bool pending)
{
    channel->interrupt_pending = pending;
    drive_intrq(channel);
}

void ata_interrupt(struct ata_channel *channel)
{
    set_pending(channel, true);
}

static void end_transfer(struct ata_channel *channel)
{
    channel->position = channel->read_end = channel->write_end = channel->filled = 0;
    channel->sectors_left = 0;
    channel->dma = ATA_NO_DMA;
    channel->is_storing = false;
    channel->active->status &= ~ATA_STATUS_DRQ;
}

void ata_complete(struct ata_channel *channel, uint8_t error)
{
    end_transfer(channel);
    channel->active->error = error;
    channel->active->status = error ? ATA_READY | ATA_STATUS_ERR : ATA_READY;
    ata_interrupt(channel);
}

/* Some drivers send fewer sectors than they named, and expect those to be written. */
static void break_off(struct ata_channel *channel)
{
    if (channel->is_storing)
        ata_disk_store(channel);
    end_transfer(channel);
    set_pending(channel, false);
}

bool ata_fetch(struct ata_channel *channel)
{
    const struct disk_image *image = channel->active->image;
    uint32_t count = ATA_BUFFER_SIZE / image->drive.sector_size;

    if (channel->position < channel->filled)
        return true;
    if (count > channel->sectors_left)
        count = channel->sectors_left;
    if (image->transfer(image, channel->sector, count, channel->buffer, false) != DISK_OK)
        return false;
    channel->sector += count;
    channel->sectors_left -= count;
    channel->position = 0;
    channel->filled = count * image->drive.sector_size;
    return true;
}

uint32_t ata_offer_block(struct ata_channel *channel)
{
    uint32_t size = channel->filled - channel->position;

    if (size > channel->block_size)
        size = channel->block_size;
    channel->read_end = channel->position + size;
    channel->active->status = ATA_READY | ATA_STATUS_DRQ;
    ata_interrupt(channel);
    return size;
}

static void sign(struct ata_device *device)
{
    bool is_packet = is_packet_device(device);

    device->registers[ATA_COUNT] = device->registers[ATA_LBA_LOW] = 1;
    device->registers[ATA_LBA_MID] = is_packet ? PACKET_SIGNATURE_MID : 0;
    device->registers[ATA_LBA_HIGH] = is_packet ? PACKET_SIGNATURE_HIGH : 0;
}

/* A packet device hides from software that knows only disks, by not being ready. */
static void reset_device(struct ata_device *device)
{
    sign(device);
    device->error = DIAGNOSTIC_PASSED;
    device->status = device->image && !is_packet_device(device) ? ATA_READY : 0;
}

/* This is how a system learns that a drive has gone, and stops trying it. */
static void reset_both(struct ata_channel *channel)
{
    channel->active = channel->devices;
    for (unsigned i = 0; i < ATA_DEVICES; i++) {
        const struct disk_image *image = channel->devices[i].image;

        if (image && image->is_gone(image))
            channel->devices[i].image = NULL;
        reset_device(&channel->devices[i]);
        channel->devices[i].registers[ATA_DEVICE] = 0;
    }
}

void ata_power_on(struct ata_channel *channel)
{
    for (struct ata_device *device = channel->devices; device < channel->devices + ATA_DEVICES;
         device++) {
        *device = (struct ata_device){.image = device->image, .multiple = ATA_MOST_MULTIPLE};
        if (channel->bus_master.reach)
            device->dma_mode = ATA_MODE_ULTRA | ATA_BEST_DMA_MODE;
        if (device->image && !is_packet_device(device))
            device->geometry = ata_default_geometry(&device->image->drive);
    }
    channel->bus_master =
        (struct bus_master){channel->bus_master.reach, .status = BUS_MASTER_CAPABLE};
    channel->control = 0;
    channel->is_storing = false;
    reset_both(channel);
    break_off(channel);
}

static bool set_transfer_mode(struct ata_device *device, uint8_t mode)
{
    uint8_t kind = mode & ~ATA_MODE_NUMBER;

    if (!device->dma_mode || (kind != ATA_MODE_MULTIWORD && kind != ATA_MODE_ULTRA) ||
        mode - kind > ATA_BEST_DMA_MODE)
        return mode <= ATA_MODE_PIO4;
    device->dma_mode = mode;
    return true;
}

static bool set_feature(struct ata_device *device)
{
    uint8_t feature = device->registers[ATA_FEATURES];

    if (feature == SET_TRANSFER_MODE)
        return set_transfer_mode(device, device->registers[ATA_COUNT]);
    return feature == DISABLE_LOOK_AHEAD || feature == ENABLE_LOOK_AHEAD ||
           feature == KEEP_SETTINGS || feature == DISABLE_WRITE_CACHE;
}

static void identify(struct ata_channel *channel)
{
    if (channel->active->image->is_gone(channel->active->image)) {
        ata_complete(channel, ATA_ERROR_ABRT);
        return;
    }
    ata_identify(channel->active, (uint16_t *)channel->buffer);
    channel->filled = channel->block_size = SECTOR_SIZE;
    channel->after_block = end_transfer;
    ata_offer_block(channel);
}

static bool packet_device_command(struct ata_channel *channel, uint8_t command)
{
    if (command == ATA_PACKET) {
        atapi_start_packet(channel);
    } else if (command == ATA_DEVICE_RESET) {
        reset_device(channel->active);
    } else {
        if (command == ATA_IDENTIFY_DEVICE || command == ATA_READ_SECTORS)
            sign(channel->active);
        return false;
    }
    return true;
}

static void execute(struct ata_channel *channel, uint8_t command)
{
    struct ata_device *device = selected(channel);
    bool is_packet = is_packet_device(device);

    if (!device->image && command != ATA_EXECUTE_DIAGNOSTIC)
        return;
    break_off(channel);
    channel->active = device;
    device->error = 0;

    if (command == ATA_EXECUTE_DIAGNOSTIC) {
        reset_both(channel);
        ata_interrupt(channel);
    } else if (command == (is_packet ? ATA_IDENTIFY_PACKET_DEVICE : ATA_IDENTIFY_DEVICE)) {
        identify(channel);
    } else if (command == ATA_SET_FEATURES) {
        ata_complete(channel, set_feature(device) ? 0 : ATA_ERROR_ABRT);
    } else if (command == ATA_CHECK_POWER_MODE) {
        device->registers[ATA_COUNT] = POWER_MODE_ACTIVE;
        ata_complete(channel, 0);
    } else if ((command >= ATA_STANDBY_IMMEDIATE && command <= ATA_IDLE) || command == ATA_SLEEP ||
               command == ATA_FLUSH_CACHE) {
        ata_complete(channel, 0); /* there is no motor, and no cache */
    } else if (!(is_packet ? packet_device_command : ata_disk_command)(channel, command)) {
        ata_complete(channel, ATA_ERROR_ABRT);
    }
}

uint8_t ata_read(struct ata_channel *channel, enum ata_register which)
{
    const struct ata_device *device = selected(channel);

    if (which == ATA_STATUS && device == channel->active)
        set_pending(channel, false);
    if (channel->control & ATA_CONTROL_SRST)
        return ATA_STATUS_BSY;
    if (which >= ATA_STATUS)
        return device->status;
    if (which == ATA_ERROR)
        return device->error;
    if (which != ATA_DEVICE && channel->control & ATA_CONTROL_HOB)
        return device->registers[which] >> 8;
    return device->registers[which];
}

void ata_write(struct ata_channel *channel, enum ata_register which, uint8_t value)
{
    if (which == ATA_CONTROL) {
        if (value & ATA_CONTROL_SRST) {
            break_off(channel);
            reset_both(channel);
        }
        channel->control = value;
    } else if (!(channel->control & ATA_CONTROL_SRST)) {
        channel->control &= ~ATA_CONTROL_HOB;
        if (which == ATA_COMMAND)
            execute(channel, value);
        for (unsigned i = 0; which != ATA_COMMAND && i < ATA_DEVICES; i++)
            channel->devices[i].registers[which] =
                channel->devices[i].registers[which] << 8 | value;
    }
    drive_intrq(channel);
}

/* The port moves whole words, also at the end of a block of odd length. */
static size_t next_piece(const struct ata_channel *channel, uint32_t end, size_t size)
{
    return lesser(size, align_up(end - channel->position, sizeof(uint16_t)));
}

void ata_read_data(struct ata_channel *channel, void *to, size_t size)
{
    uint8_t *next = to;

    for (size_t piece; size && channel->position < channel->read_end;
         next += piece, size -= piece) {
        piece = next_piece(channel, channel->read_end, size);
        memcpy(next, channel->buffer + channel->position, piece);
        if ((channel->position += piece) >= channel->read_end)
            channel->after_block(channel);
    }
    memset(next, UINT8_MAX, size);
}

void ata_write_data(struct ata_channel *channel, const void *from, size_t size)
{
    const uint8_t *next = from;

    for (size_t piece; size && channel->position < channel->write_end;
         next += piece, size -= piece) {
        piece = next_piece(channel, channel->write_end, size);
        memcpy(channel->buffer + channel->position, next, piece);
        if ((channel->position += piece) >= channel->write_end)
            channel->after_block(channel);
    }
}
