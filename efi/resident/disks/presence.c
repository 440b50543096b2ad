#include "resident/disks/presence.h"

#include <contract/drive.h>

#include "resident/chips/stopwatch.h"
#include "text/bytes.h"
#include "text/digest.h"
#include "uefi/firmware.h"

/* Nobody swaps two disks in less, in microseconds. */
#define QUICKEST_SWAP 100000

/* Where a FAT driver may mark its volume as in use. */
#define FAT16_DIRTY_FLAG 0x25
#define FAT32_DIRTY_FLAG 0x41

static const EFI_GUID block_io = EFI_BLOCK_IO_PROTOCOL_GUID;
static const EFI_GUID file_system = EFI_SIMPLE_FILE_SYSTEM_PROTOCOL_GUID;

/* It takes in a disk's signature, or a volume's serial number. */
static uint32_t fingerprint_of(const uint8_t *sector)
{
    uint32_t hash = 0;

    for (unsigned i = 0; i < SECTOR_SIZE; i++)
        if (i != FAT16_DIRTY_FLAG && i != FAT32_DIRTY_FLAG)
            digest_add(&hash, sector[i]);
    return hash;
}

static bool read_first_sector(const struct presence *presence)
{
    EFI_BLOCK_IO *disk = presence->disk;

    /* A driver may call it a success though nothing was read. */
    memset(presence->buffer, UINT8_MAX, SECTOR_SIZE);
    return disk->Media->BlockSize <= PRESENCE_BUFFER_SIZE &&
           !EFI_ERROR(disk->ReadBlocks(disk, presence->media_id, 0, disk->Media->BlockSize,
                                       presence->buffer));
}

static bool open_protocol(struct presence *presence)
{
    void *interface;

    return !EFI_ERROR(boot_services->OpenProtocol(presence->handle, &presence->protocol, &interface,
                                                  image_handle, NULL,
                                                  EFI_OPEN_PROTOCOL_GET_PROTOCOL));
}

bool presence_watch(struct presence *presence, EFI_HANDLE disk, uint8_t *buffer)
{
    EFI_HANDLE handle = disk ? disk : loaded_image->DeviceHandle;

    *presence = (struct presence){handle, disk ? block_io : file_system,
                                  protocol_on(handle, block_io), .buffer = buffer};
    if (presence->disk) {
        presence->media_id = presence->disk->Media->MediaId;
        if (!read_first_sector(presence))
            return false;
        presence_confirm(presence, buffer);
    }
    return open_protocol(presence);
}

/* UninstallProtocolInterface() forgets who had a protocol open, so only the old one can be closed.
 */
static bool has_same_driver(struct presence *presence)
{
    return !EFI_ERROR(boot_services->CloseProtocol(presence->handle, &presence->protocol,
                                                   image_handle, NULL)) &&
           open_protocol(presence);
}

/*
 * The firmware sees no swap on SATA, and on USB only if it has had the time. After an error it
 * resets the port, and its old driver then talks to the new disk. So a read must be the first try.
 */
bool presence_doubt(struct presence *presence)
{
    if (presence->disk &&
        !(read_first_sector(presence) && fingerprint_of(presence->buffer) == presence->fingerprint))
        presence->is_gone = true;
    return !presence->is_gone;
}

bool presence_check(struct presence *presence)
{
    if (presence->is_gone || (presence->is_gone = !has_same_driver(presence)))
        return false;
    return microseconds() - presence->last_seen < QUICKEST_SWAP || presence_doubt(presence);
}

void presence_confirm(struct presence *presence, const uint8_t *first_sector)
{
    presence->last_seen = microseconds();
    if (first_sector)
        presence->fingerprint = fingerprint_of(first_sector);
}
