#pragma once

#include <stdint.h>

#define MICROSECONDS_PER_SECOND     1000000
#define NANOSECONDS_PER_MICROSECOND 1000ULL
#define NANOSECONDS_PER_MILLISECOND 1000000ULL
#define NANOSECONDS_PER_SECOND      1000000000ULL

/* The firmware counts in 100 ns. */
#define TIMER_UNITS_PER_MICROSECOND 10
#define TIMER_UNITS_PER_SECOND      10000000ULL

/* Whole seconds go apart, or the product would overflow within hours. */
static inline uint64_t periods_in(uint64_t nanoseconds, uint64_t hz)
{
    return nanoseconds / NANOSECONDS_PER_SECOND * hz +
           nanoseconds % NANOSECONDS_PER_SECOND * hz / NANOSECONDS_PER_SECOND;
}
