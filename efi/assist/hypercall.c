#include "assist/hypercall.h"

#include <contract/upcall.h>

#include "assist/board/board.h"
#include "assist/board/memory.h"
#include "assist/board/video.h"
#include "assist/guest.h"
#include "resident/disks/drives.h"
#include "resident/resident.h"

/* The guest's addresses are not always the host's, so its sectors go through the bounce buffer. */
static enum disk_status transfer_sectors(uint32_t address)
{
    struct transfer transfer;

    if (!guest_read(address, &transfer, sizeof(transfer)) || transfer.slot >= DRIVE_SLOTS)
        return DISK_BAD_COMMAND;

    uint32_t buffer = transfer.buffer,
             size = transfer.count * drives.media[transfer.slot].sector_size;
    if (size > BOUNCE_SIZE || (transfer.is_write && !guest_read(buffer, drives.bounce, size)))
        return DISK_BOUNDARY;
    transfer.buffer = (uintptr_t)drives.bounce;

    enum disk_status status = drives_transfer(transfer);
    if (status == DISK_OK && !transfer.is_write && !guest_write(buffer, drives.bounce, size))
        return DISK_BOUNDARY;
    return status;
}

static uint32_t serve(enum upcall_function function, uint32_t argument)
{
    switch (function) {
    case UPCALL_TRANSFER:
        return transfer_sectors(argument);
    case UPCALL_COUNT_EXITS:
        return exit_counts[argument % EXIT_COUNTS];
    case UPCALL_REFRESH:
        video_show_now();
        return 0;
    case UPCALL_REBOOT:
        board_try_reset();
        return 0;
    default:
        return resident_serve(function, argument);
    }
}

void hypercall(void)
{
    uint64_t *registers = guest.cpu.registers;

    registers[RAX] = serve((uint32_t)registers[RCX], registers[RDX]);
}
