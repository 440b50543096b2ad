#include "frame/clock.h"

#include <x86/cpu.h>

#include "frame/service.h"

uint32_t clock_microseconds(void)
{
    /* The product's overflow would only have gone above the 32 bits that are returned. */
    return read_tsc() * handoff.hardware.cycle_time >> 32;
}
