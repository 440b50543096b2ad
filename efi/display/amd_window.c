#include "display/amd_window.h"

#define MSR_SMM_MASK    0xc0010113
#define SMM_OWNS_WINDOW 0x01 /* AValid */

bool amd_route_window_to_dram(const struct msr_access *msr)
{
    uint64_t config = msr->read(MSR_SYSCFG);

    if (!(config & DRAM_BITS_COUNT) || msr->read(MSR_SMM_MASK) & SMM_OWNS_WINDOW ||
        (msr->read(MSR_DEFAULT_TYPE) & FIXED_RANGES_ON) != FIXED_RANGES_ON)
        return false;

    /* Uncached, as the window always is, so there is no cache to empty first. */
    msr->write(MSR_SYSCFG, config | DRAM_BITS_WRITABLE);
    msr->write(MSR_FIXED_A0000, READ_AND_WRITE_DRAM);
    msr->write(MSR_SYSCFG, config);
    return true;
}
