/* The fixed-range MTRRs, and those of the ROM area in particular. */
#pragma once

#include <stdbool.h>
#include <x86/mtrr.h>

#define ROM_MTRRS 8

struct fixed_ranges {
    bool with_routing; /* AMD's RdMem and WrMem are among the bits */
    uint64_t values[ROM_MTRRS];
};

/* False if the firmware has these registers, or the routing that is asked for, off. */
bool fixed_ranges_are_on(const struct msr_access *msr, bool with_routing);

/* The routing bits read as 0, and cannot be written, until this. Returns the SYSCFG to put back. */
uint64_t fixed_ranges_show_routing(const struct msr_access *msr);

/* Returns false unless they are on. */
bool fixed_ranges_read(const struct msr_access *msr, bool with_routing,
                       struct fixed_ranges *ranges);

/* The same ranges as RAM has them: write-back, and with the routing, to DRAM. */
struct fixed_ranges fixed_ranges_as_ram(const struct fixed_ranges *ranges);

/* The same with upper memory as an empty bus has it: uncached, and with the routing, not to DRAM.
 */
struct fixed_ranges fixed_ranges_without_upper_memory(const struct fixed_ranges *ranges);

/* The caller keeps the caches empty meanwhile. */
void fixed_ranges_write(const struct msr_access *msr, const struct fixed_ranges *ranges);
