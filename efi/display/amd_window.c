/* AMD64 Architecture Programmer's Manual, volume 2, "Extended Fixed-Range MTRR Type-Field
 * Encodings". */
#include "display/amd_window.h"

#define MSR_FIXED_A0000  0x259 /* a byte for each 16 KiB */
#define MSR_DEFAULT_TYPE 0x2ff
#define MSR_SYSCFG       0xc0010010
#define MSR_SMM_MASK     0xc0010113

#define FIXED_RANGES_ON     0xc00
#define DRAM_BITS_COUNT     (1ULL << 18)
#define DRAM_BITS_WRITABLE  (1ULL << 19)
#define SMM_OWNS_WINDOW     0x01
#define READ_AND_WRITE_DRAM 0x1818181818181818ULL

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
