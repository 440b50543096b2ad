#include "loader/machine/calibration.h"

#include <x86/cpu.h>

#include "numbers.h"
#include "resident/chips/stopwatch.h"
#include "resident/notices.h"
#include "uefi/firmware.h"

#define SHORT_STALL 10
#define LONG_STALL  310
#define ATTEMPTS    3
/* Two that differ by less than this part were both undisturbed. */
#define AGREEMENT 500

/* An interrupt or a hypervisor can only make a stall longer, so the shortest is the truest. */
static uint64_t cycles_in_stall(UINTN length)
{
    uint64_t shortest = UINT64_MAX;

    for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
        uint64_t start = read_tsc();
        boot_services->Stall(length);
        uint64_t took = read_tsc() - start, longer = greater(took, shortest);

        shortest = lesser(shortest, took);
        if (longer - shortest < shortest / AGREEMENT)
            break;
    }
    return shortest;
}

void stopwatch_calibrate(void)
{
    /* The difference leaves out what the call itself takes. */
    uint64_t overhead = cycles_in_stall(SHORT_STALL), cycles = cycles_in_stall(LONG_STALL);
    uint64_t length = LONG_STALL;

    if (overhead < cycles / 2) {
        cycles -= overhead;
        length -= SHORT_STALL;
    }
    stopwatch_start(cycles > length ? (length << 32) / cycles : UINT32_MAX);
    detail("time-stamp counter: %u MHz", (unsigned)(cycles / length));
}
