#include "disk/storage.h"

#include "frame/memory.h"
#include "frame/overlay.h"
#include "frame/service.h"

enum disk_status storage_transfer(const struct transfer *transfer)
{
    const struct drive *drive = &handoff.drives[transfer->slot];
    uint32_t size = (uint32_t)transfer->count * drive->sector_size;

    if (drive->backing == BACKING_FIRMWARE ||
        (drive->backing == BACKING_WRITE_THROUGH && transfer->is_write)) {
        enum disk_status status =
            overlays_are_in_reach() ? firmware_transfer(transfer, size) : DISK_CONTROLLER_FAILED;
        if (status != DISK_OK || drive->backing == BACKING_FIRMWARE)
            return status;
    }

    uint32_t image = drive->address + (uint32_t)transfer->sector * drive->sector_size;
    bool copied = transfer->is_write ? copy_linear(image, transfer->buffer, size)
                                     : copy_linear(transfer->buffer, image, size);

    return copied ? DISK_OK : DISK_CONTROLLER_FAILED;
}
