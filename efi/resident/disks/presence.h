/*
 * Whether a disk is still the one that the loader found. When it is unplugged the firmware frees
 * its driver's memory, and the next disk may get the very same handle, addresses and media ID.
 */
#pragma once

#include <efi.h>
#include <stdbool.h>

#define PRESENCE_BUFFER_SIZE 4096

struct presence {
    EFI_HANDLE handle;
    EFI_GUID protocol;
    EFI_BLOCK_IO *disk; /* NULL for a volume that has no sectors */
    uint32_t media_id;
    uint8_t *buffer;
    uint32_t fingerprint; /* of the first sector */
    uint32_t last_seen;   /* in microseconds */
    bool is_gone;         /* for good: the payload's caches would not fit even the same disk */
};

/* A real disk, or with NULL the loader's volume. The buffer is page-aligned, and may be shared. */
bool presence_watch(struct presence *presence, EFI_HANDLE disk, uint8_t *buffer);

/* These run in the firmware, at TPL_CALLBACK. Before a transfer: */
bool presence_check(struct presence *presence);

/* After one that worked. `first_sector` is NULL unless it has written that. */
void presence_confirm(struct presence *presence, const uint8_t *first_sector);

/* After one that failed. Returns whether the disk is still there. */
bool presence_doubt(struct presence *presence);
