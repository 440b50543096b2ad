/* The UEFI specification's NVM Express Pass Thru protocol, as far as it is needed. */
#pragma once

#include <efi.h>

#define NVME_PASS_THRU_GUID \
    ((EFI_GUID){0x52c78312, 0x8edc, 0x4233, {0x98, 0xf2, 0x1a, 0x1a, 0xa5, 0xe3, 0x88, 0xa5}})

#define NVME_CDW10_VALID 0x04

struct nvme_command {
    UINT32 opcode;
    UINT8 valid;
    UINT32 namespace, cdw2, cdw3, cdw10, cdw11_to_15[5];
};

struct nvme_packet {
    UINT64 timeout;
    void *data;
    UINT32 data_size;
    void *metadata;
    UINT32 metadata_size;
    UINT8 is_io_queue;
    struct nvme_command *command;
    UINT32 (*completion)[4];
};

struct nvme_pass_thru {
    void *mode;
    EFI_STATUS(EFIAPI *pass_thru)
    (struct nvme_pass_thru *self, UINT32 namespace, struct nvme_packet *packet, EFI_EVENT event);
};
