/* The 82077AA floppy disk controller, in its PC AT mode. */
#pragma once

#define FDC_PRIMARY   0x3f0
#define FDC_SECONDARY 0x370
#define FDC_IRQ       6

/* From its first port. Where a register has two names, the second is for writing. */
enum fdc_register {
    FDC_DOR = 2,
    FDC_TDR,
    FDC_MSR,
    FDC_DSR = FDC_MSR,
    FDC_FIFO,
    FDC_DIR = 7, /* the port before it is a hard disk's */
    FDC_CCR = FDC_DIR,
};

#define FDC_DOR_NOT_RESET 0x04
#define FDC_DOR_DMA_GATE  0x08 /* it gates the interrupt too */
#define FDC_DOR_MOTOR0    0x10

#define FDC_MSR_CMD_BSY 0x10 /* below it, a bit for each drive that seeks */
#define FDC_MSR_NON_DMA 0x20
#define FDC_MSR_DIO     0x40 /* to the host */
#define FDC_MSR_RQM     0x80

#define FDC_DSR_RESET 0x80

enum fdc_data_rate {
    FDC_500_KBPS,
    FDC_300_KBPS,
    FDC_250_KBPS,
    FDC_1_MBPS,
};

/* A command's low five bits. */
enum fdc_command {
    FDC_READ_TRACK = 0x02,
    FDC_SPECIFY = 0x03,
    FDC_SENSE_DRIVE_STATUS = 0x04,
    FDC_WRITE_DATA = 0x05,
    FDC_READ_DATA = 0x06,
    FDC_RECALIBRATE = 0x07,
    FDC_SENSE_INTERRUPT = 0x08,
    FDC_READ_ID = 0x0a,
    FDC_FORMAT_TRACK = 0x0d,
    FDC_DUMPREG = 0x0e,
    FDC_SEEK = 0x0f,
    FDC_VERSION = 0x10,
    FDC_PERPENDICULAR_MODE = 0x12,
    FDC_CONFIGURE = 0x13,
    FDC_LOCK = 0x14,
    FDC_VERIFY = 0x16,
    FDC_COMMANDS = 0x20,
};

#define FDC_COMMAND_MFM 0x40
#define FDC_COMMAND_MT  0x80

/* In a command's second byte, and in ST0 and ST3. */
#define FDC_DS  0x03
#define FDC_HDS 0x04

#define FDC_ST0_EC       0x10 /* equipment check */
#define FDC_ST0_SE       0x20 /* seek end */
#define FDC_ST0_ABNORMAL 0x40
#define FDC_ST0_INVALID  0x80
#define FDC_ST0_POLLED   0xc0

#define FDC_ST1_MA 0x01 /* missing address mark */
#define FDC_ST1_NW 0x02 /* not writable */
#define FDC_ST1_ND 0x04 /* no data */
#define FDC_ST1_DE 0x20 /* data error */
#define FDC_ST1_EN 0x80 /* end of cylinder */

#define FDC_ST3_T0     0x10
#define FDC_ST3_ALWAYS 0x28
#define FDC_ST3_WP     0x40

/* Sectors on a track. */
#define MOST_DOUBLE_DENSITY 10
#define MOST_HIGH_DENSITY   24
