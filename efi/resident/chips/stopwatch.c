#include "resident/chips/stopwatch.h"

#include <x86/cpu.h>

static uint32_t cycle_time;

void stopwatch_start(uint32_t measured_cycle_time)
{
    cycle_time = measured_cycle_time;
}

uint32_t stopwatch_cycle_time(void)
{
    return cycle_time;
}

uint32_t microseconds(void)
{
    return read_tsc() * cycle_time >> 32;
}

uint64_t nanoseconds_in(uint64_t cycles)
{
    /* In two steps, so that the product has room for an hour. */
    return (cycles * cycle_time >> 16) * NANOSECONDS_PER_MICROSECOND >> 16;
}

void delay_microseconds(uint32_t length)
{
    for (uint32_t start = microseconds(); microseconds() - start < length;)
        continue;
}
