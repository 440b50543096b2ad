#include "resident/keyboard.h"

#include <hw/bda.h>
#include <hw/memory_map.h>

#include "machine/stopwatch.h"
#include "resident/input/firmware/input.h"
#include "resident/input/scanner.h"

#define NANOSECONDS_PER_MICROSECOND 1000ULL

static struct scanner scanner = {.typematic = TYPEMATIC_BRISK};

/* The stopwatch wraps, and the scanner's time must not. */
static uint64_t nanoseconds(void)
{
    static uint64_t total;

    total += microseconds() - (uint32_t)total;
    return total * NANOSECONDS_PER_MICROSECOND;
}

static void poll(void)
{
    const volatile struct bda *bda = (const struct bda *)BDA_ADDRESS;

    /* The locks are in the order of the lamps. */
    input_poll(bda->shift_flags / LOCK_SCROLL & ALL_LAMPS);
}

uint8_t keyboard_next_byte(void)
{
    struct key_event event;
    bool is_idle = !scanner.output.count && !input_events.count;

    if (is_idle)
        poll();

    uint64_t now = nanoseconds();
    while (!scanner.output.count && events_take_key(&input_events, &event))
        scanner_take(&scanner, event, now);
    if (is_idle && !input_events.count)
        scanner_repeat(&scanner, now);
    return scanner.output.count ? byte_queue_take(&scanner.output) : 0;
}
