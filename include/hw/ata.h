/* An ATA channel's registers and commands, after ATA/ATAPI-6. */
#pragma once

#define ATA_PRIMARY           0x1f0
#define ATA_PRIMARY_CONTROL   0x3f6
#define ATA_PRIMARY_IRQ       14
#define ATA_SECONDARY         0x170
#define ATA_SECONDARY_CONTROL 0x376
#define ATA_SECONDARY_IRQ     15

/* From the channel's first port. Where a register has two names, the second is for writing. */
enum ata_register {
    ATA_DATA,
    ATA_ERROR,
    ATA_FEATURES = ATA_ERROR,
    ATA_COUNT,    /* a packet device's interrupt reason */
    ATA_LBA_LOW,  /* the sector */
    ATA_LBA_MID,  /* the cylinder, or a packet device's byte count: the low byte */
    ATA_LBA_HIGH, /* and the high one */
    ATA_DEVICE,
    ATA_STATUS,
    ATA_COMMAND = ATA_STATUS,
    /* At a port of its own. */
    ATA_ALTERNATE_STATUS,
    ATA_CONTROL = ATA_ALTERNATE_STATUS,
};

#define ATA_STATUS_ERR  0x01
#define ATA_STATUS_DRQ  0x08
#define ATA_STATUS_DSC  0x10
#define ATA_STATUS_DRDY 0x40
#define ATA_STATUS_BSY  0x80

#define ATA_ERROR_ABRT 0x04
#define ATA_ERROR_IDNF 0x10
#define ATA_ERROR_UNC  0x40

#define ATA_DEVICE_HEAD 0x0f
#define ATA_DEVICE_DEV  0x10
#define ATA_DEVICE_LBA  0x40

#define ATA_CONTROL_NIEN 0x02
#define ATA_CONTROL_SRST 0x04
#define ATA_CONTROL_HOB  0x80

enum ata_command {
    ATA_DEVICE_RESET = 0x08,
    ATA_RECALIBRATE = 0x10, /* and the next 15, which named a step rate */
    ATA_READ_SECTORS = 0x20,
    ATA_READ_SECTORS_ONCE = 0x21, /* "without retries" */
    ATA_READ_SECTORS_EXT = 0x24,
    ATA_READ_DMA_EXT = 0x25,
    ATA_READ_MULTIPLE_EXT = 0x29,
    ATA_WRITE_SECTORS = 0x30,
    ATA_WRITE_SECTORS_ONCE = 0x31,
    ATA_WRITE_SECTORS_EXT = 0x34,
    ATA_WRITE_DMA_EXT = 0x35,
    ATA_WRITE_MULTIPLE_EXT = 0x39,
    ATA_READ_VERIFY = 0x40,
    ATA_READ_VERIFY_ONCE = 0x41,
    ATA_READ_VERIFY_EXT = 0x42,
    ATA_SEEK = 0x70, /* and the next 15 */
    ATA_EXECUTE_DIAGNOSTIC = 0x90,
    ATA_INITIALIZE_PARAMETERS = 0x91,
    ATA_PACKET = 0xa0,
    ATA_IDENTIFY_PACKET_DEVICE = 0xa1,
    ATA_READ_MULTIPLE = 0xc4,
    ATA_WRITE_MULTIPLE = 0xc5,
    ATA_SET_MULTIPLE_MODE = 0xc6,
    ATA_READ_DMA = 0xc8,
    ATA_READ_DMA_ONCE = 0xc9,
    ATA_WRITE_DMA = 0xca,
    ATA_WRITE_DMA_ONCE = 0xcb,
    ATA_STANDBY_IMMEDIATE = 0xe0,
    ATA_IDLE_IMMEDIATE = 0xe1,
    ATA_STANDBY = 0xe2,
    ATA_IDLE = 0xe3,
    ATA_CHECK_POWER_MODE = 0xe5,
    ATA_SLEEP = 0xe6,
    ATA_FLUSH_CACHE = 0xe7,
    ATA_FLUSH_CACHE_EXT = 0xea,
    ATA_IDENTIFY_DEVICE = 0xec,
    ATA_SET_FEATURES = 0xef,
};

#define ATAPI_PACKET_SIZE 12
