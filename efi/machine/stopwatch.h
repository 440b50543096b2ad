/* Time from the time-stamp counter, which needs neither the firmware nor an interrupt. */
#pragma once

#include <stdint.h>

#include "time_units.h"

/* Measures the counter against the firmware. Before the exit, and before the rest of these. */
void stopwatch_calibrate(void);

/* One count, in 2^-32 microseconds. */
uint32_t stopwatch_cycle_time(void);

/* Wraps after an hour; take differences. */
uint32_t microseconds(void);

uint64_t nanoseconds_in(uint64_t cycles);

void delay_microseconds(uint32_t length);
