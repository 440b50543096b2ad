#include "resident/disks/drives.h"

#include "resident/firmware.h"
#include "resident/owners/kinds.h"
#include "resident/reach.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

struct drives drives;

struct request {
    struct medium *medium;
    bool is_write;
    uint64_t sector;
    UINTN size;
    EFI_STATUS status;
};

static uint64_t position_of(const struct medium *medium, uint64_t sector)
{
    return medium->offset + sector * medium->sector_size;
}

static EFI_STATUS move_on_disk(const struct medium *medium, bool is_write, uint64_t sector,
                               UINTN size)
{
    EFI_BLOCK_IO *disk = medium->presence.disk;
    uint32_t media_id = medium->presence.media_id;

    if (!is_write)
        return disk->ReadBlocks(disk, media_id, sector, size, medium->buffer);

    EFI_STATUS status = disk->WriteBlocks(disk, media_id, sector, size, medium->buffer);
    return EFI_ERROR(status) ? status : disk->FlushBlocks(disk);
}

static EFI_STATUS move_in_file(const struct medium *medium, bool is_write, uint64_t sector,
                               UINTN size)
{
    EFI_FILE_HANDLE file = medium->file;
    UINTN moved = size;
    EFI_STATUS status = file->SetPosition(file, position_of(medium, sector));

    if (!EFI_ERROR(status))
        status = (is_write ? file->Write : file->Read)(file, &moved, medium->buffer);
    if (!EFI_ERROR(status) && is_write)
        status = file->Flush(file);
    return !EFI_ERROR(status) && moved != size ? EFI_DEVICE_ERROR : status;
}

static bool shows_error(const struct medium *medium)
{
    return ahci_shows_error(medium->controller, medium->sata_port);
}

static void move_if_present(void *argument)
{
    struct request *request = argument;
    struct medium *medium = request->medium;
    bool is_write = request->is_write;

    if (!presence_check(&medium->presence))
        return;

    EFI_STATUS status = (medium->file ? move_in_file : move_on_disk)(
        medium, is_write, request->sector, request->size);
    if (!EFI_ERROR(status) && (shows_error(medium) || (is_write && !cache_flush(&medium->cache))))
        status = EFI_DEVICE_ERROR;
    if (!EFI_ERROR(status))
        presence_confirm(&medium->presence,
                         is_write && !request->sector && !medium->file ? medium->buffer : NULL);
    if (!EFI_ERROR(status) || presence_doubt(&medium->presence))
        request->status = status;
}

static enum disk_status not_ready(const struct medium *medium)
{
    char line[DISK_LINE_SIZE] = "";

    if (!owners_explain(medium->controller, line, sizeof(line)))
        return DISK_NOT_READY;
    memcpy(drives.bounce, line, sizeof(line));
    return DISK_EXPLAINED;
}

static bool is_lost(const struct medium *medium)
{
    return medium->presence.is_gone || owner_of(medium->controller) > OWNED_BY_UNKNOWN;
}

/* A driver that was given up may hold a lock, such as the one for all files. */
static void give_up_driver_of(const struct medium *stalled)
{
    for (struct medium *each = drives.media; each < drives.media + DRIVE_SLOTS; each++)
        each->presence.is_gone |= each->controller == stalled->controller;
}

static enum disk_status move(struct medium *medium, bool is_write, uint64_t sector, UINTN size)
{
    uint64_t position = position_of(medium, sector);
    uint64_t left = position < medium->stored_size ? medium->stored_size - position : 0;

    if (left < size) {
        if (is_write)
            return DISK_SECTOR_NOT_FOUND;
        memset(medium->buffer + left, 0, size - left);
        size = left;
    }
    if (!size)
        return DISK_OK;

    struct request request = {medium, is_write, sector, size, EFI_NO_MEDIA};
    if (firmware_call(medium->controller, move_if_present, &request) == OWNED_BY_NOBODY)
        give_up_driver_of(medium);

    EFI_STATUS status = request.status;
    if (!EFI_ERROR(status))
        return DISK_OK;
    if (status == EFI_WRITE_PROTECTED)
        return DISK_WRITE_PROTECTED;
    if (status == EFI_NO_MEDIA || status == EFI_MEDIA_CHANGED)
        return not_ready(medium);
    return is_write ? DISK_WRITE_FAULT : DISK_READ_ERROR;
}

static enum disk_status write_piece(struct medium *medium, uint64_t sector, uint32_t count,
                                    const uint8_t *buffer)
{
    if (!medium->writable && !medium->changes.slots)
        return DISK_WRITE_PROTECTED;
    if (is_lost(medium))
        return not_ready(medium);
    if (!medium->writable)
        return changes_store(&medium->changes, sector, count, buffer) ? DISK_OK : DISK_NO_ROOM;
    memcpy(medium->buffer, buffer, count * medium->sector_size);
    return move(medium, true, sector, count * medium->sector_size);
}

static enum disk_status read_piece(struct medium *medium, uint64_t sector, uint32_t count,
                                   uint8_t *buffer)
{
    enum disk_status status = is_lost(medium)
                                  ? not_ready(medium)
                                  : move(medium, false, sector, count * medium->sector_size);

    for (uint32_t i = 0; status == DISK_OK && i < count; i++) {
        const void *changed = changes_find(&medium->changes, sector + i);
        uint32_t offset = i * medium->sector_size;
        memcpy(buffer + offset, changed ? changed : medium->buffer + offset, medium->sector_size);
    }
    return status;
}

enum disk_status drives_transfer(struct transfer transfer)
{
    if (transfer.slot >= DRIVE_SLOTS || !drives.media[transfer.slot].sectors)
        return DISK_BAD_COMMAND;

    struct medium *medium = &drives.media[transfer.slot];
    if (!lies_within(transfer.sector, transfer.count, medium->sectors))
        return DISK_SECTOR_NOT_FOUND;

    uint8_t *buffer = (uint8_t *)(uintptr_t)transfer.buffer;
    uint32_t most = BOUNCE_SIZE / medium->sector_size;
    enum disk_status status = DISK_OK;

    for (uint32_t done = 0, count; status == DISK_OK && done < transfer.count; done += count) {
        uint64_t sector = transfer.sector + done;

        count = transfer.count - done < most ? transfer.count - done : most;
        status = transfer.is_write ? write_piece(medium, sector, count, buffer)
                                   : read_piece(medium, sector, count, buffer);
        buffer += count * medium->sector_size;
    }
    return status;
}

enum disk_status drives_check(unsigned slot)
{
    const struct medium *medium = &drives.media[slot];

    firmware_enter(medium->controller);
    firmware_leave();
    return is_lost(medium) ? not_ready(medium) : DISK_OK;
}

enum disk_status drives_serve_upcall(uint32_t request)
{
    if (!lies_within(request, sizeof(struct transfer), REAL_MODE_REACH))
        return DISK_BAD_COMMAND;

    struct transfer transfer = *(const volatile struct transfer *)(uintptr_t)request;
    if (transfer.slot >= DRIVE_SLOTS ||
        !is_payloads_buffer(transfer.buffer,
                            transfer.count * drives.media[transfer.slot].sector_size,
                            (uintptr_t)drives.bounce))
        return DISK_BAD_COMMAND;
    return drives_transfer(transfer);
}
