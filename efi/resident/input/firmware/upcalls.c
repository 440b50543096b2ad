#include "resident/input/firmware/upcalls.h"

#include <hw/bda.h>
#include <hw/memory_map.h>

#include "resident/chips/stopwatch.h"
#include "resident/input/firmware/input.h"
#include "resident/input/ps2_mouse.h"
#include "resident/input/scanner.h"

static struct scanner scanner = {.typematic = TYPEMATIC_BRISK};
static struct ps2_mouse mouse;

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

/* The BIOS's own pace stands in for the sample rate. */
static uint32_t mouse_output(void)
{
    mouse.sample_due = 0;

    int first = ps2_mouse_send(&mouse, 0);
    uint32_t bytes = first == NO_BYTE ? 0 : first;
    for (unsigned place = 1; place < sizeof(bytes) && mouse.output.count; place++)
        bytes |= (uint32_t)ps2_mouse_send(&mouse, 0) << 8 * place;
    return bytes;
}

uint32_t mouse_answer(uint8_t byte)
{
    if (!mouse.rate)
        ps2_mouse_init(&mouse);
    ps2_mouse_take(&mouse, &input_events.motions);
    ps2_mouse_receive(&mouse, byte);
    return mouse_output();
}

uint32_t mouse_next_packet(void)
{
    /* The BIOS asks for no keys while its buffer is full. */
    if (mouse.is_enabled && !mouse.motions.count)
        poll();
    ps2_mouse_take(&mouse, &input_events.motions);
    return mouse_output();
}
