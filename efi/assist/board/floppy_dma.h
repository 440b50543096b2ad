/* The floppy controller's DMA channel. */
#pragma once

#include "assist/devices/dma.h"

/* Before the exit: finds out whether the machine has an 8237. */
void floppy_dma_survey(void);

/* `on_change` is called whenever the guest has written to the chip. */
struct dma *floppy_dma_start(void (*on_change)(void));
