/* The stand-ins' channels of the two 8237s, numbered 0 to 7. */
#pragma once

#include "assist/devices/dma.h"

/* Before the exit: finds out whether the machine has 8237s. */
void isa_dma_survey(void);

/* Before the guest runs. Resets the channel's controller, and returns it. */
struct dma *isa_dma_start(unsigned channel);

/* As dma_serve(), on a channel that was started. */
uint32_t isa_dma_read(unsigned channel, uint8_t *bytes, uint32_t size);

/* For a device that keeps time: called before the guest sees a counter or status, or changes any.
 */
void isa_dma_before_access(void (*catch_up)(void));

/* For a device that waits for its channel. */
void isa_dma_after_write(void (*run)(void));
