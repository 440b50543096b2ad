/* The UEFI specification's SCSI I/O protocol, as far as it is needed. */
#pragma once

#include <efi.h>

#define SCSI_IO_GUID \
    ((EFI_GUID){0x932f47e6, 0x2362, 0x4002, {0x80, 0x3e, 0x3c, 0xd5, 0x4b, 0x13, 0x8f, 0x85}})

struct scsi_packet {
    UINT64 timeout;
    void *in, *out, *sense;
    const void *command;
    UINT32 in_size, out_size;
    UINT8 command_size, is_write, adapter_status, target_status, sense_size;
};

struct scsi_io {
    void *get_device_type, *get_device_location, *reset_bus, *reset_device;
    EFI_STATUS(EFIAPI *execute)(struct scsi_io *self, struct scsi_packet *packet, EFI_EVENT event);
};
