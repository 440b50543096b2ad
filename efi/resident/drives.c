#include "resident/drives.h"

#include "firmware/firmware.h"
#include "resident/firmware.h"
#include "resident/reach.h"
#include "resident/usb_owner.h"
#include "text/bytes.h"

struct drives drives;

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
        return disk->ReadBlocks(disk, media_id, sector, size, drives.bounce);

    EFI_STATUS status = disk->WriteBlocks(disk, media_id, sector, size, drives.bounce);
    return EFI_ERROR(status) ? status : disk->FlushBlocks(disk);
}

static EFI_STATUS move_in_file(const struct medium *medium, bool is_write, uint64_t sector,
                               UINTN size)
{
    EFI_FILE_HANDLE file = medium->file;
    UINTN moved = size;
    EFI_STATUS status = file->SetPosition(file, position_of(medium, sector));

    if (!EFI_ERROR(status))
        status = (is_write ? file->Write : file->Read)(file, &moved, drives.bounce);
    if (!EFI_ERROR(status) && is_write)
        status = file->Flush(file);
    return !EFI_ERROR(status) && moved != size ? EFI_DEVICE_ERROR : status;
}

static EFI_STATUS move_if_present(struct medium *medium, bool is_write, uint64_t sector, UINTN size)
{
    /* The firmware removes a device in an event of this level, which must now wait. */
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);
    EFI_STATUS status = EFI_NO_MEDIA;

    if (presence_check(&medium->presence)) {
        status = (medium->file ? move_in_file : move_on_disk)(medium, is_write, sector, size);
        if (!EFI_ERROR(status))
            presence_confirm(&medium->presence,
                             is_write && !sector && !medium->file ? drives.bounce : NULL);
        else if (!presence_doubt(&medium->presence))
            status = EFI_NO_MEDIA;
    }
    boot_services->RestoreTPL(level);
    return status;
}

static enum disk_status move(struct medium *medium, bool is_write, uint64_t sector, UINTN size)
{
    uint64_t position = position_of(medium, sector);
    uint64_t left = position < medium->stored_size ? medium->stored_size - position : 0;

    if (left < size) {
        if (is_write)
            return DISK_SECTOR_NOT_FOUND;
        memset(drives.bounce + left, 0, size - left);
        size = left;
    }
    if (!size)
        return DISK_OK;

    firmware_enter();
    bool is_reachable = !medium->is_on_usb || usb_owner() == USB_FIRMWARE;
    EFI_STATUS status =
        is_reachable ? move_if_present(medium, is_write, sector, size) : EFI_NO_MEDIA;
    firmware_leave();

    if (!is_reachable && usb_owner() == USB_PAYLOAD)
        return DISK_USB_TAKEN;
    if (!EFI_ERROR(status))
        return DISK_OK;
    if (status == EFI_WRITE_PROTECTED)
        return DISK_WRITE_PROTECTED;
    if (status == EFI_NO_MEDIA || status == EFI_MEDIA_CHANGED)
        return DISK_NOT_READY;
    return is_write ? DISK_WRITE_FAULT : DISK_READ_ERROR;
}

static enum disk_status write_piece(struct medium *medium, uint64_t sector, uint32_t count,
                                    const uint8_t *buffer)
{
    if (!medium->writable && !medium->changes.slots)
        return DISK_WRITE_PROTECTED;
    if (!medium->writable)
        return changes_store(&medium->changes, sector, count, buffer) ? DISK_OK : DISK_NO_ROOM;
    memcpy(drives.bounce, buffer, count * medium->sector_size);
    return move(medium, true, sector, count * medium->sector_size);
}

static enum disk_status read_piece(struct medium *medium, uint64_t sector, uint32_t count,
                                   uint8_t *buffer)
{
    enum disk_status status = move(medium, false, sector, count * medium->sector_size);

    for (uint32_t i = 0; status == DISK_OK && i < count; i++) {
        const void *changed = changes_find(&medium->changes, sector + i);
        uint32_t offset = i * medium->sector_size;
        memcpy(buffer + offset, changed ? changed : drives.bounce + offset, medium->sector_size);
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
