/* Empties a disk's write cache. On USB, ATA and SCSI, the firmware's FlushBlocks does nothing. */
#pragma once

#include "resident/disks/bulk_only.h"
#include "uefi/protocols/ata_pass_thru.h"
#include "uefi/protocols/scsi_io.h"

/* At most one of the three ways is set. Each is valid for as long as the disk's Block I/O is. */
struct cache {
    struct bulk_only usb;
    struct scsi_io *scsi;
    struct {
        struct ata_pass_thru *protocol;
        uint16_t port, device;
        uint8_t command;
    } ata;
};

/* In the firmware, at TPL_CALLBACK. With no way set, there is nothing that could fail. */
bool cache_flush(const struct cache *cache);

/* A command that reads, or moves no data. The buffer is aligned. */
bool scsi_command(struct scsi_io *scsi, const void *command, uint8_t command_size, void *answer,
                  uint32_t size);
