#include "boot/start.h"
#include "disk/storage.h"
#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "frame/upcall.h"
#include "report/print.h"
#include "report/report.h"

/* A V86 monitor may have remapped the caller's buffer, so it has to do the copying. */
static enum disk_status through_bounce_buffer(const struct transfer *transfer, uint32_t size)
{
    struct transfer bounced = *transfer;

    bounced.buffer = handoff.bounce;
    if (transfer->is_write && !copy_linear(bounced.buffer, transfer->buffer, size))
        return DISK_CONTROLLER_FAILED;

    uint32_t result = upcall(UPCALL_TRANSFER, linear_of(&bounced));
    if (result == DISK_OK && !transfer->is_write &&
        !copy_linear(transfer->buffer, bounced.buffer, size))
        return DISK_CONTROLLER_FAILED;
    return result;
}

enum disk_status firmware_transfer(const struct transfer *transfer, uint32_t size)
{
    uint32_t result = in_virtual_8086() && size <= BOUNCE_SIZE
                          ? through_bounce_buffer(transfer, size)
                          : upcall(UPCALL_TRANSFER, linear_of(transfer));

    if (result == UPCALL_IMPOSSIBLE) {
        report_limit(transfer->is_write ? LIMIT_V86_WRITE : LIMIT_V86_READ);
        return transfer->is_write ? DISK_WRITE_PROTECTED : DISK_NOT_READY;
    }
    if (result == DISK_EXPLAINED) {
        print_message("");
        print_from_loader(handoff.bounce);
        return DISK_NOT_READY;
    }
    if (result == DISK_NO_ROOM)
        report_limit(LIMIT_UNSAVED_WRITES);
    return result;
}
