/* Time from the time-stamp counter, which needs neither the firmware nor an interrupt. */
#pragma once

#include <stdint.h>

#include "time_units.h"

/* Before the rest of these. */
void stopwatch_start(uint32_t measured_cycle_time);

/* One count, in 2^-32 microseconds. */
uint32_t stopwatch_cycle_time(void);

/* Wraps after an hour; take differences. */
uint32_t microseconds(void);

uint64_t nanoseconds_in(uint64_t cycles);

void delay_microseconds(uint32_t length);
