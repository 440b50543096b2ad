/* The 8254 interval timer's ports, and port 61h. Times are in nanoseconds, and never go back. */
#pragma once

#include "assist/devices/pit_counter.h"

#define PIT_COUNTERS 3
#define PIT_NEVER    UINT64_MAX

struct pit {
    struct pit_counter counters[PIT_COUNTERS];
    uint64_t clock; /* the input's pulses that the counters have seen */
    uint8_t port_b;
};

/* As a BIOS leaves it: 18.2 Hz on channel 0, memory refresh on 1, and a silent tone on 2. */
void pit_reset(struct pit *pit, uint64_t now);

uint8_t pit_read(struct pit *pit, uint16_t port, uint64_t now);
void pit_write(struct pit *pit, uint16_t port, uint8_t value, uint64_t now);

/* How often channel 0's output has risen since the last call. */
uint64_t pit_take_ticks(struct pit *pit, uint64_t now);

/* When it next does, or PIT_NEVER. */
uint64_t pit_next_tick(const struct pit *pit);

/* The time between its rises, or 0 if they do not repeat. */
uint64_t pit_period(const struct pit *pit);
