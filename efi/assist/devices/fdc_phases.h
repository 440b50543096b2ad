/* What the two parts of the floppy controller share. */
#pragma once

#include "assist/devices/fdc.h"

#define SPECIFY_ND 0x01

/* fdc.c */
void fdc_set_interrupt(struct fdc *fdc, bool pending);
void fdc_give_result(struct fdc *fdc, uint8_t size);

/* fdc_transfer.c: the commands that touch the medium. */
enum fdc_data_rate fdc_rate_of(const struct disk_image *image);
void fdc_start_transfer(struct fdc *fdc);
bool fdc_sends_data(const struct fdc *fdc);
/* Without DMA: the host has moved the byte at `position`. */
void fdc_byte_moved(struct fdc *fdc);

static inline enum fdc_command fdc_command_of(const struct fdc *fdc)
{
    return fdc->opcode % FDC_COMMANDS;
}

static inline struct fdc_drive *fdc_named_drive(struct fdc *fdc)
{
    return &fdc->drives[fdc->unit & FDC_DS];
}

static inline bool fdc_uses_dma(const struct fdc *fdc)
{
    return !(fdc->specified[1] & SPECIFY_ND);
}
