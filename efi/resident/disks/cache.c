#include "resident/disks/cache.h"

#include <hw/ata.h>

#include "time_units.h"

/* A disk may have to spin up first. */
#define FLUSH_SECONDS           20
#define MILLISECONDS_PER_SECOND 1000
#define SYNCHRONIZE_CACHE_10    0x35
#define SENSE_SIZE              18
/* More than any driver's IoAlign. */
#define BUFFER_ALIGNMENT 64

bool scsi_command(struct scsi_io *scsi, const void *command, uint8_t command_size, void *answer,
                  uint32_t size)
{
    _Alignas(BUFFER_ALIGNMENT) uint8_t sense[SENSE_SIZE];
    struct scsi_packet packet = {
        .timeout = FLUSH_SECONDS * TIMER_UNITS_PER_SECOND,
        .command = command,
        .command_size = command_size,
        .in = answer,
        .in_size = size,
        .sense = sense,
        .sense_size = sizeof(sense),
    };

    return !EFI_ERROR(scsi->execute(scsi, &packet, NULL)) && !packet.adapter_status &&
           !packet.target_status;
}

static bool flush_ata(const struct cache *cache)
{
    _Alignas(BUFFER_ALIGNMENT) struct ata_block status = {0};
    _Alignas(BUFFER_ALIGNMENT) struct ata_block command = {.command = cache->ata.command,
                                                           .device = ATA_DEVICE_LBA};
    struct ata_packet packet = {&status, &command, FLUSH_SECONDS * TIMER_UNITS_PER_SECOND,
                                .protocol = ATA_PROTOCOL_NON_DATA};
    struct ata_pass_thru *ata = cache->ata.protocol;

    /* On an IDE channel, the driver leaves the choice of the slave to its caller. */
    if (cache->ata.device == 1)
        command.device |= ATA_DEVICE_DEV;
    return !EFI_ERROR(ata->pass_thru(ata, cache->ata.port, cache->ata.device, &packet, NULL)) &&
           !(status.command & ATA_STATUS_ERR);
}

bool cache_flush(const struct cache *cache)
{
    static const uint8_t whole_disk[10] = {SYNCHRONIZE_CACHE_10};

    if (cache->usb.io)
        return bulk_only_command(&cache->usb, whole_disk, sizeof(whole_disk),
                                 FLUSH_SECONDS * MILLISECONDS_PER_SECOND);
    if (cache->scsi)
        return scsi_command(cache->scsi, whole_disk, sizeof(whole_disk), NULL, 0);
    return !cache->ata.protocol || flush_ata(cache);
}
