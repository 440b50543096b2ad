/*
 * The payload's interrupt table and BIOS data lie in page 0. Firmware may have its own there,
 * whatever its memory map says: with a CSM, its drivers use them too.
 */
#pragma once

#include <hw/bda.h>

/* Takes the firmware's copy, before anything is written there. */
void page_zero_save(void);

/* Puts one side's contents in place of the other's. Under the resident part's tables. */
void page_zero_swap(void);

/* After a call to the firmware that has not come back. */
void page_zero_take_back(void);

/* The payload's BIOS data, for a processor that runs beside the swaps. It may be a moment old. */
const struct bda *page_zero_read_bda(void);
