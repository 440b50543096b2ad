/* The UEFI specification's ATA Pass Thru protocol, as far as it is needed. */
#pragma once

#include <efi.h>

#define ATA_PASS_THRU_GUID \
    ((EFI_GUID){0x1d3de7f0, 0x0807, 0x424f, {0xaa, 0x69, 0x11, 0xa5, 0x4e, 0x19, 0xa4, 0x6f}})

#define ATA_PROTOCOL_NON_DATA 0x02

/* EFI_ATA_COMMAND_BLOCK. The status block has the same shape, with the status as `command`. */
struct ata_block {
    uint8_t reserved[2];
    uint8_t command, features, lba[3], device;
    uint8_t rest[12];
};

struct ata_packet {
    struct ata_block *status, *command;
    UINT64 timeout;
    void *in, *out;
    UINT32 in_size, out_size;
    UINT8 protocol, length_kind;
};

struct ata_pass_thru {
    void *mode;
    EFI_STATUS(EFIAPI *pass_thru)
    (struct ata_pass_thru *self, UINT16 port, UINT16 device, struct ata_packet *packet,
     EFI_EVENT event);
    void *get_next_port, *get_next_device, *build_device_path;
    EFI_STATUS(EFIAPI *get_device)
    (struct ata_pass_thru *self, const EFI_DEVICE_PATH *node, UINT16 *port, UINT16 *device);
};
