/* What tells one real disk from another, in the spelling of `lsblk -o MODEL,SERIAL,PTUUID`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "loader/formats/boot_sector.h"

#define IDENTITY_ROOM 128

#define ATA_IDENTIFY_SIZE  512
#define SCSI_INQUIRY_SIZE  36
#define SCSI_VPD_SIZE      252
#define NVME_IDENTIFY_SIZE 4096
#define SD_CID_SIZE        16

#define VPD_SERIAL_NUMBER 0x80 /* the page */

/* Printable ASCII. What is not known is empty. */
struct disk_identity {
    char model[IDENTITY_ROOM], serial[IDENTITY_ROOM], table[IDENTITY_ROOM];
};

/* Each takes what it can from one of a device's answers. */
void identity_from_ata(struct disk_identity *identity, const uint8_t data[ATA_IDENTIFY_SIZE]);
void identity_from_inquiry(struct disk_identity *identity, const uint8_t data[SCSI_INQUIRY_SIZE]);
void identity_from_vpd(struct disk_identity *identity, const uint8_t page[SCSI_VPD_SIZE]);
void identity_from_nvme(struct disk_identity *identity, const uint8_t data[NVME_IDENTIFY_SIZE]);
void identity_from_cid(struct disk_identity *identity, const uint8_t cid[SD_CID_SIZE],
                       bool is_emmc);
void identity_from_usb(struct disk_identity *identity, const char *serial);

/* `second` is the start of the disk's second sector, which may be a GPT's header. */
void identity_from_table(struct disk_identity *identity, const struct boot_sector *first,
                         const uint8_t second[SECTOR_SIZE]);

/* In any letter case, and with `_` for a space. */
bool identity_matches(const struct disk_identity *identity, const char *id);
