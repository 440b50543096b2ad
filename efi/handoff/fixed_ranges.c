#include "handoff/fixed_ranges.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "text/bytes.h"

bool fixed_ranges_are_on(const struct msr_access *msr, bool with_routing)
{
    return (msr->read(MSR_DEFAULT_TYPE) & FIXED_RANGES_ON) == FIXED_RANGES_ON &&
           (!with_routing || msr->read(MSR_SYSCFG) & DRAM_BITS_COUNT);
}

uint64_t fixed_ranges_show_routing(const struct msr_access *msr)
{
    uint64_t config = msr->read(MSR_SYSCFG);

    msr->write(MSR_SYSCFG, config | DRAM_BITS_WRITABLE);
    return config;
}

bool fixed_ranges_read(const struct msr_access *msr, bool with_routing, struct fixed_ranges *ranges)
{
    if (!fixed_ranges_are_on(msr, with_routing))
        return false;

    uint64_t config = with_routing ? fixed_ranges_show_routing(msr) : 0;
    ranges->with_routing = with_routing;
    for (unsigned i = 0; i < ROM_MTRRS; i++)
        ranges->values[i] = msr->read(MSR_FIXED_C0000 + i);
    if (with_routing)
        msr->write(MSR_SYSCFG, config);
    return true;
}

struct fixed_ranges fixed_ranges_as_ram(const struct fixed_ranges *ranges)
{
    struct fixed_ranges ram = *ranges;

    for (unsigned i = 0; i < ROM_MTRRS; i++)
        ram.values[i] = (ram.values[i] & ~FIXED_TYPE_BITS) | FIXED_WRITE_BACK |
                        (ram.with_routing ? READ_AND_WRITE_DRAM : 0);
    return ram;
}

struct fixed_ranges fixed_ranges_without_upper_memory(const struct fixed_ranges *ranges)
{
    struct fixed_ranges rest = fixed_ranges_as_ram(ranges);

    /* Each page has a byte. */
    memset((uint8_t *)rest.values + (UPPER_MEMORY - ROM_AREA) / PAGE_SIZE, 0,
           (SYSTEM_ROM - UPPER_MEMORY) / PAGE_SIZE);
    return rest;
}

void fixed_ranges_write(const struct msr_access *msr, const struct fixed_ranges *ranges)
{
    uint64_t config = ranges->with_routing ? fixed_ranges_show_routing(msr) : 0;

    for (unsigned i = 0; i < ROM_MTRRS; i++)
        msr->write(MSR_FIXED_C0000 + i, ranges->values[i]);
    if (ranges->with_routing)
        msr->write(MSR_SYSCFG, config);
}
