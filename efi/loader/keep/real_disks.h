/* The machine's real disks, as the firmware's Block I/O lists them. */
#pragma once

#include "loader/formats/disk_identity.h"
#include "uefi/firmware.h"

#define MAX_DISKS      256
#define DISK_TEXT_ROOM (4 * IDENTITY_ROOM)

struct disk {
    EFI_HANDLE handle;
    EFI_BLOCK_IO *io;
    const EFI_DEVICE_PATH *path;
};

/* Sorted by connection. Returns their count. The second starts every driver for a disk first. */
unsigned disks_list_started(struct disk disks[MAX_DISKS]);
unsigned disks_list_all(struct disk disks[MAX_DISKS]);

bool disk_holds_loader(const struct disk *disk);
unsigned long long disk_mebibytes(const struct disk *disk);

/* It asks the disk, and reads its first two sectors. */
void disk_identify(const struct disk *disk, struct disk_identity *identity);

/* For people: its model, bus, size and ids. */
const char *disk_text(const struct disk *disk, char text[DISK_TEXT_ROOM]);
