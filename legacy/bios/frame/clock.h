/* Elapsed time, whichever chip drives IRQ0. */
#pragma once

#include <stdint.h>

/* Counts microseconds, and wraps. It runs with interrupts off, and in virtual-8086 mode. */
uint32_t clock_microseconds(void);
