/* An 82077AA floppy disk controller and its drives. Seeks and transfers take no time. */
#pragma once

#include <hw/fdc.h>

#include "assist/devices/disk_image.h"
#include "assist/devices/dma.h"

#define FDC_LONGEST_TRACK 63 /* as for int 13h */
#define FDC_DRIVES        4
#define FDC_BUFFER_SIZE   (FDC_LONGEST_TRACK * SECTOR_SIZE)

enum fdc_phase {
    FDC_TAKING_COMMAND,
    FDC_EXECUTING,
    FDC_GIVING_RESULT
};

struct sector_id {
    uint8_t cylinder, head, sector, size_code; /* C, H, R and N */
};

struct fdc_drive {
    const struct disk_image *image; /* NULL if there is no drive */
    uint8_t cylinder;               /* PCN */
    uint8_t passed_sector;          /* READ ID's last */
    uint8_t seek_status;            /* the ST0 that SENSE INTERRUPT has yet to report, or 0 */
};

struct fdc {
    /* From the board, as are the drives' images. */
    uint8_t *buffer; /* FDC_BUFFER_SIZE bytes: what is moved to or from one track */
    struct dma *dma;
    struct irq_output interrupt;

    struct fdc_drive drives[FDC_DRIVES];
    uint8_t dor, tdr, data_rate;
    uint8_t specified[2], configured[2], perpendicular, last_eot;
    bool is_locked, interrupt_pending;

    enum fdc_phase phase;
    union {
        uint8_t command[9];
        struct {
            uint8_t opcode, unit;
            struct sector_id id; /* it moves on with the transfer */
            uint8_t end_of_track, gap, data_length;
        };
        struct {
            uint8_t opcode, unit, size_code, sectors, gap, filler;
        } format;
    };
    uint8_t result[10];
    uint8_t command_size, result_size, result_position;

    /* The execution phase is at `position` in the buffer, in a run of sectors up to `end`. */
    uint32_t position, end;
    bool has_sought;
};

/* As a BIOS leaves it: out of reset, with DMA, at the first drive's data rate. */
void fdc_power_on(struct fdc *fdc);

uint8_t fdc_read(struct fdc *fdc, enum fdc_register which);
void fdc_write(struct fdc *fdc, enum fdc_register which, uint8_t value);

/* Goes on with a transfer, if it was waiting for the DMA channel. */
void fdc_run(struct fdc *fdc);
