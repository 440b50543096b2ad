/* A firmware's protection from DMA, which would block the payload's. */
#pragma once

#include <stdbool.h>

/* Makes the firmware's drivers do without the IOMMUs. False, with a line, if they cannot. */
bool dma_protection_give_up(void);
