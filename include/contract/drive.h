/* The drives that int 13h serves. */
#pragma once

#include <stdint.h>

#define SECTOR_SIZE    512
#define CD_SECTOR_SIZE 2048

#define BOOT_SIGNATURE 0xaa55

#define DRIVE_FIRST_FLOPPY 0x00
#define DRIVE_FIRST_DISK   0x80
#define DRIVE_FIRST_CDROM  0xe0

/* The boot drive, and the CD behind it when the boot drive is an El Torito emulation. */
#define PAYLOAD_SLOTS 2
/* Those that the `drive` key adds come after them. */
#define MAX_DRIVES  10
#define DRIVE_SLOTS (PAYLOAD_SLOTS + MAX_DRIVES)
/* The equipment word cannot count more. */
#define MAX_FLOPPIES 4

/* Transfers through the firmware pass through a buffer of this size, in high memory. */
#define BOUNCE_SIZE 0x10000

enum drive_kind {
    DRIVE_ABSENT,
    DRIVE_FLOPPY,
    DRIVE_DISK,
    DRIVE_CDROM,
};

enum drive_backing {
    BACKING_RAM,           /* the image is at `address` */
    BACKING_WRITE_THROUGH, /* the same, and writes go to the firmware first */
    BACKING_FIRMWARE,      /* every transfer is an upcall */
};

struct drive {
    uint64_t sectors;
    uint32_t address;
    uint16_t sector_size;
    uint16_t cylinders;
    uint16_t heads;
    uint8_t sectors_per_track;
    uint8_t read_only; /* writes fail. Otherwise they are kept, if only in RAM */
    uint8_t kind;
    uint8_t backing;
    uint8_t number;
    uint8_t floppy_type; /* as int 13h AH=08h returns it in BL */
};

/* The catalog entry that a CD booted from, for int 13h AH=4Bh. */
struct cd_boot {
    uint32_t image_sector; /* in CD sectors */
    uint16_t load_segment;
    uint16_t load_count; /* in 512-byte sectors */
    uint8_t present;
    uint8_t media_type;
    uint8_t unused[6];
};

/* The argument of UPCALL_TRANSFER. */
struct transfer {
    uint64_t sector;
    uint32_t buffer; /* linear */
    uint16_t count;
    uint8_t slot;
    uint8_t is_write;
};

/* int 13h's status codes. */
enum disk_status {
    DISK_OK = 0x00,
    DISK_BAD_COMMAND = 0x01,
    DISK_WRITE_PROTECTED = 0x03,
    DISK_SECTOR_NOT_FOUND = 0x04,
    DISK_BOUNDARY = 0x09,
    DISK_BAD_MEDIA_TYPE = 0x0c,
    DISK_READ_ERROR = 0x10,
    DISK_CONTROLLER_FAILED = 0x20,
    DISK_NOT_READY = 0x80,
    /* From the resident part alone: DISK_NOT_READY, with a line to print in the bounce buffer. */
    DISK_EXPLAINED = 0xaa,
    DISK_NOT_REMOVABLE = 0xb2,
    DISK_NO_ROOM = 0xbb, /* "undefined error": the RAM for unsaved writes is full */
    DISK_WRITE_FAULT = 0xcc,
};

#define DISK_LINE_SIZE 128 /* filled out with zeros */

_Static_assert(sizeof(struct drive) == 24, "the same in 16-bit and 64-bit code");
_Static_assert(sizeof(struct cd_boot) == 16, "the same in 16-bit and 64-bit code");
_Static_assert(sizeof(struct transfer) == 16, "the same in 16-bit and 64-bit code");
