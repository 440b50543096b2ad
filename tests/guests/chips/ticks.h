/* Waiting by IRQ0, once count_tick() is its handler. */
#pragma once

#include <pmode/pmode.h>

static volatile uint32_t ticks;

static inline void count_tick(__attribute__((unused)) struct interrupt_frame *frame)
{
    ticks++;
}

static inline void wait_ticks(unsigned count)
{
    for (uint32_t start = ticks; ticks - start < count;)
        halt();
}
