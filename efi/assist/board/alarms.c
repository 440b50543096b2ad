#include "assist/board/alarms.h"

#include <x86/cpu.h>

#include "assist/attempt.h"
#include "memory/map.h"
#include "resident/chips/apic.h"
#include "resident/chips/stopwatch.h"
#include "resident/firmware.h"

/* The guest gets this long at least, however many alarms there are. */
#define SHORTEST_WAIT (20 * NANOSECONDS_PER_MICROSECOND)
#define LONGEST_WAIT  NANOSECONDS_PER_SECOND
/* The two clocks differ a little, and a timer that comes early costs a second exit. */
#define LEEWAY_SHIFT 8
#define NOT_ARMED    UINT64_MAX

static struct alarm *first; /* sorted, the soonest first */
static uint64_t counter_origin, timer_hz;
static volatile uint64_t armed_for;
static volatile bool has_request; /* of ours, which the timer no longer shows */

uint64_t board_time(void)
{
    uint64_t cycle_time = stopwatch_cycle_time() * NANOSECONDS_PER_MICROSECOND;

    return (unsigned __int128)(read_tsc() - counter_origin) * cycle_time >> 32;
}

bool alarms_write_counter(uint32_t msr, uint64_t value)
{
    uint64_t elapsed = read_tsc() - counter_origin;
    bool written = attempt_write_msr(msr, value);

    counter_origin = read_tsc() - elapsed;
    return written;
}

void alarm_cancel(struct alarm *alarm)
{
    for (struct alarm **link = &first; *link; link = &(*link)->next) {
        if (*link == alarm) {
            *link = alarm->next;
            return;
        }
    }
}

void alarm_set(struct alarm *alarm, uint64_t due)
{
    struct alarm **link = &first;

    alarm_cancel(alarm);
    while (*link && (*link)->due <= due)
        link = &(*link)->next;
    alarm->due = due;
    alarm->next = *link;
    *link = alarm;
}

static void disarm(void)
{
    armed_for = NOT_ARMED;
}

bool alarms_take_interrupt(void)
{
    bool is_ours = has_request || !apic_read(APIC_TIMER_CURRENT) ||
                   (apic_read(APIC_LVT_TIMER) & APIC_VECTOR_MASK) != ALARM_VECTOR;

    has_request = false;
    disarm();
    return is_ours;
}

static void start_timer(uint64_t wait)
{
    uint64_t counts = lesser(wait, LONGEST_WAIT) * timer_hz / NANOSECONDS_PER_SECOND;

    apic_write(APIC_TIMER_INITIAL, lesser(counts + (counts >> LEEWAY_SHIFT) + 1, UINT32_MAX));
    has_request |= apic_has_vector(APIC_REQUESTED, ALARM_VECTOR);
}

static void arm_timer(void)
{
    uint64_t now = board_time();

    armed_for = first->due;
    start_timer(first->due > now + SHORTEST_WAIT ? first->due - now : SHORTEST_WAIT);
}

void alarms_interrupt_host_in(uint64_t time)
{
    disarm();
    start_timer(time);
}

void alarms_ring(void)
{
    if (first->due >= armed_for)
        return;
    for (uint64_t now = board_time(); first->due < now;) {
        struct alarm *alarm = first;

        first = alarm->next;
        alarm->ring();
    }
    arm_timer();
}

static void do_nothing(void)
{
}

void alarms_stop_guest_within(uint64_t time)
{
    static struct alarm alarm = {.ring = do_nothing};

    alarm_set(&alarm, board_time() + time);
    arm_timer();
}

void alarms_stop_guest_at_once(void)
{
    has_request = true;
    apic_send(0, APIC_TO_SELF | APIC_LEVEL_ASSERT | ALARM_VECTOR);
}

/* So that there is always an alarm, and the timer stands only when it has just rung. */
static void keep_timer_running(void)
{
    static struct alarm alarm = {.ring = keep_timer_running};

    alarm_set(&alarm, board_time() + LONGEST_WAIT);
}

void alarms_start(uint64_t apic_timer_hz)
{
    first = NULL;
    keep_timer_running();
    timer_hz = apic_timer_hz;
    armed_for = NOT_ARMED;
    apic_write(APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1);
    apic_write(APIC_LVT_TIMER, ALARM_VECTOR);
    firmware_lend_timer(disarm);
}
