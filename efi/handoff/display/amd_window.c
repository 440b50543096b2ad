#include "handoff/display/amd_window.h"

#include "handoff/fixed_ranges.h"

#define MSR_SMM_MASK    0xc0010113
#define SMM_OWNS_WINDOW 0x01 /* AValid */

bool amd_route_window_to_dram(const struct msr_access *msr)
{
    if (!fixed_ranges_are_on(msr, true) || msr->read(MSR_SMM_MASK) & SMM_OWNS_WINDOW)
        return false;

    /* Uncached, as the window always is, so there is no cache to empty first. */
    uint64_t config = fixed_ranges_show_routing(msr);
    msr->write(MSR_FIXED_A0000, READ_AND_WRITE_DRAM);
    msr->write(MSR_SYSCFG, config);
    return true;
}
