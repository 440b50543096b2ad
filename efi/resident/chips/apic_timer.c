#include "resident/chips/apic_timer.h"

#include <hw/apic.h>
#include <x86/cpu.h>

#include "resident/chips/apic.h"
#include "resident/chips/stopwatch.h"
#include "time_units.h"

#define APIC_YARDSTICK 300 /* microseconds */
#define READINGS       16

struct reading {
    uint32_t count;
    uint64_t cycles;
};

/* Both clocks at one moment. An SMI or a hypervisor may come between, so the quickest counts. */
static struct reading read_apic_timer(void)
{
    struct reading best = {0};
    uint64_t quickest = UINT64_MAX;

    for (unsigned tries = READINGS; tries; tries--) {
        uint64_t before = read_tsc();
        uint32_t count = apic_read(APIC_TIMER_CURRENT);
        uint64_t took = read_tsc() - before;

        if (took < quickest) {
            quickest = took;
            best = (struct reading){count, before};
        }
    }
    return best;
}

static uint32_t measure_apic_timer_hz(void)
{
    apic_write(APIC_TIMER_INITIAL, UINT32_MAX);
    struct reading first = read_apic_timer();
    delay_microseconds(APIC_YARDSTICK);
    struct reading last = read_apic_timer();

    return (first.count - last.count) * NANOSECONDS_PER_SECOND /
           nanoseconds_in(last.cycles - first.cycles);
}

uint32_t apic_timer_counts(uint32_t length_in_microseconds)
{
    static uint32_t hz;

    apic_write(APIC_LVT_TIMER, APIC_LVT_MASKED);
    apic_write(APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1);
    if (!hz)
        hz = measure_apic_timer_hz();
    apic_write(APIC_TIMER_INITIAL, 0);
    return (uint64_t)hz * length_in_microseconds / MICROSECONDS_PER_SECOND;
}
