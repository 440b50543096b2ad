/* The Platform Initialization specification's Disk Info protocol: what a disk has said of itself.
 */
#pragma once

#include <efi.h>

#define DISK_INFO_GUID \
    ((EFI_GUID){0xd432a67f, 0x14dc, 0x484b, {0xb3, 0xbb, 0x3f, 0x02, 0x91, 0x84, 0x93, 0x27}})

struct disk_info {
    EFI_GUID interface;
    EFI_STATUS(EFIAPI *inquiry)(struct disk_info *self, void *data, UINT32 *size);
    EFI_STATUS(EFIAPI *identify)(struct disk_info *self, void *data, UINT32 *size);
};
