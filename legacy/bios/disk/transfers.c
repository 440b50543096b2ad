/* int 13h's transfers, by cylinder, head and sector or by a sector's number (EDD). */
#include "disk/int13.h"
#include "disk/storage.h"
#include "frame/damage.h"
#include "frame/far.h"
#include "frame/service.h"

#define LARGEST_TRANSFER 0x10000

struct __attribute__((packed)) address_packet {
    uint8_t size, reserved;
    uint16_t count;
    struct far_pointer buffer;
    uint64_t sector;
};

static enum disk_status transfer(const struct drive *drive, const struct address_packet *packet,
                                 uint8_t action)
{
    struct transfer transfer = {packet->sector,
                                linear(packet->buffer.segment, packet->buffer.offset),
                                packet->count, drive - handoff.drives, action == DISK_WRITE};

    if (packet->sector >= drive->sectors)
        return DISK_BAD_COMMAND;
    if (packet->count * drive->sector_size > LARGEST_TRANSFER)
        return DISK_BOUNDARY;
    if (packet->count > drive->sectors - packet->sector)
        return DISK_SECTOR_NOT_FOUND;
    if (!packet->count || (action != DISK_READ && action != DISK_WRITE))
        return DISK_OK;
    if (action == DISK_WRITE && drive->read_only)
        return DISK_WRITE_PROTECTED;
    if (action == DISK_READ && is_vital(transfer.buffer, packet->count * drive->sector_size)) {
        /* Programs read into the ROM to throw the sectors away. */
        if (is_in_rom())
            return DISK_OK;
        give_up(DAMAGE_DISK_READ, packet->buffer);
    }
    return storage_transfer(&transfer);
}

static enum disk_status transfer_by_geometry(struct regs *regs, const struct drive *drive)
{
    unsigned cylinder = regs->cl >> SECTOR_BITS << 8 | regs->ch;
    unsigned sector = regs->cl % (1 << SECTOR_BITS) - 1;
    struct address_packet packet = {
        .count = regs->al,
        .buffer = {regs->bx, regs->es},
        .sector = (cylinder * drive->heads + regs->dh) * drive->sectors_per_track + sector,
    };
    enum disk_status status = DISK_BAD_COMMAND;

    /* A last, partial cylinder is not reported, but a partition may reach into it. */
    if (regs->al && regs->dh < drive->heads && sector < drive->sectors_per_track)
        status = transfer(drive, &packet, regs->ah);
    if (status != DISK_OK)
        regs->al = 0;
    return status;
}

static enum disk_status transfer_by_number(const struct regs *regs, const struct drive *drive)
{
    struct address_packet packet;

    far_read(&packet, regs->ds, regs->si, sizeof(packet));

    enum disk_status status = transfer(drive, &packet, regs->ah - (DISK_EXTENDED_READ - DISK_READ));
    if (status != DISK_OK)
        far_write16(regs->ds, regs->si + offsetof(struct address_packet, count), 0);
    return status;
}

void disk_transfer(struct regs *regs, const struct drive *drive)
{
    disk_finish(regs, regs->ah >= DISK_EXTENDED_READ ? transfer_by_number(regs, drive)
                                                     : transfer_by_geometry(regs, drive));
}
