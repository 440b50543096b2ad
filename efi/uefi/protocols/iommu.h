/* EDK II's IOMMU protocol, as far as it is needed. */
#pragma once

#include <efi.h>

#define IOMMU_GUID \
    ((EFI_GUID){0x4e939de9, 0xd948, 0x4b0f, {0x88, 0xed, 0xe6, 0xe1, 0xce, 0x51, 0x7c, 0x1e}})

struct iommu_protocol {
    UINT64 revision;
    EFI_STATUS(EFIAPI *set_attribute)
    (struct iommu_protocol *self, EFI_HANDLE device, void *mapping, UINT64 access);
};
