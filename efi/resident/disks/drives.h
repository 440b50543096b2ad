/* Drives that the firmware's drivers serve: image files, and real disks. */
#pragma once

#include <efi.h>

#include "resident/disks/cache.h"
#include "resident/disks/changes.h"
#include "resident/disks/presence.h"
#include "resident/owners/owners.h"

struct medium {
    EFI_FILE_HANDLE file;     /* NULL for a real disk */
    struct presence presence; /* of that disk, or of the file's volume */
    uint64_t offset;          /* of the drive's first sector, in bytes */
    uint64_t stored_size;     /* past this byte, reads give zeros and nothing can be saved */
    uint64_t sectors;         /* of the drive; 0 if the firmware does not serve it */
    uint32_t sector_size;
    bool writable;
    struct controller *controller;
    unsigned sata_port; /* UINT16_MAX on another bus */
    struct cache cache;
    /*
     * Page-aligned, it suits any device; the payload's buffer may not, and may be swapped out. Each
     * has its own, as a write that was given up may still take its data from there.
     */
    uint8_t *buffer;
    struct changes changes; /* where writes go if it is neither writable nor read-only */
};

struct drives {
    struct medium media[DRIVE_SLOTS];
    uint8_t *bounce; /* for sectors and lines on their way to and from the payload */
};

extern struct drives drives;

enum disk_status drives_transfer(struct transfer transfer);

/* DISK_OK, or what every transfer will give from now on. It moves no data. */
enum disk_status drives_check(unsigned slot);

/* UPCALL_TRANSFER, whose request and buffer must lie in the payload's own memory. */
enum disk_status drives_serve_upcall(uint32_t request);
