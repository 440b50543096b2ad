/* The tick and the BIOS's wait, each measured by the real-time clock. */
#include <hw/rtc.h>

#include "machine_check.h"

#define READ_TICKS 0x00
#define READ_TIME  0x02

#define SECONDS   3
#define TICKS_DUE 55 /* at 18.2 Hz */
#define TICKS_OFF 4
#define LONG_WAIT 2500 /* milliseconds */

#define SECONDS_PER_MINUTE 60

static uint8_t last_second;

static struct real_registers read_clock(uint8_t function)
{
    struct real_registers call = {.ah = function};

    real_interrupt(TIME_VECTOR, &call);
    return call;
}

static bool second_begins(void)
{
    uint8_t before = last_second;

    last_second = from_bcd(read_clock(READ_TIME).dh);
    return last_second != before;
}

void check_timer(void)
{
    static const char *const sources[] = {
        [DOWNSHIFT_CLOCK_PIT] = "the PIT",
        [DOWNSHIFT_CLOCK_HPET] = "the HPET",
        [DOWNSHIFT_CLOCK_APIC] = "the APIC timer",
        [DOWNSHIFT_CLOCK_NONE] = "no timer",
    };

    second_begins();
    if (!wait_until(second_begins, SECONDS)) {
        record(FAIL, "the real-time clock stands still, at second %u", last_second);
        return;
    }

    uint16_t first = read_clock(READ_TICKS).dx;
    for (unsigned i = 0; i < SECONDS; i++)
        wait_until(second_begins, SECONDS);
    uint16_t ticks = read_clock(READ_TICKS).dx - first;
    record(ticks >= TICKS_DUE - TICKS_OFF && ticks <= TICKS_DUE + TICKS_OFF ? OK : FAIL,
           "%u ticks from %s in %u seconds; %u are due", ticks, sources[machine_info()->clock],
           SECONDS, TICKS_DUE);

    uint8_t start = last_second;
    wait_milliseconds(LONG_WAIT);
    second_begins();
    unsigned passed = (last_second + SECONDS_PER_MINUTE - start) % SECONDS_PER_MINUTE;
    record(passed == LONG_WAIT / MILLISECONDS_PER_SECOND ? OK : FAIL,
           "a wait of %u ms ended after %u whole seconds", LONG_WAIT, passed);
}
