/* Drives that the firmware's drivers serve: image files, and real disks. */
#pragma once

#include <efi.h>

#include "resident/changes.h"

struct medium {
    EFI_BLOCK_IO *disk; /* one of these two */
    EFI_FILE_HANDLE file;
    uint32_t media_id;
    uint64_t offset, file_size;
    uint32_t sector_size;
    bool writable;
    struct changes changes; /* where writes go if it is not writable */
};

struct drives {
    struct medium media[DRIVE_SLOTS];
    /* Page-aligned, it suits any device; the payload's buffer may not, and may be swapped out. */
    uint8_t *bounce;
};

extern struct drives drives;

enum disk_status drives_transfer(struct transfer transfer);
