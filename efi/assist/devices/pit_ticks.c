#include "assist/devices/pit_ticks.h"

/* Owed ticks come this much faster, not back to back: the program must get on between them. */
#define CATCH_UP_RATE 4

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* An update that is later than the request is old may mean that the guest has not run at all. */
static bool guest_had_time(const struct pit_ticks *ticks, uint64_t now)
{
    uint64_t lateness = now > ticks->due ? now - ticks->due : 0;

    return now - lateness - ticks->raised_at >= larger(ticks->period / 2, lateness);
}

static uint64_t next_update(const struct pit_ticks *ticks, const struct pit *pit, uint64_t now)
{
    uint64_t pace = larger(ticks->period / CATCH_UP_RATE, TICKS_SHORTEST_GAP);

    /* Nothing tells of a mask being lifted, so look now and then. */
    if (ticks->is_stalled)
        return larger(pit_next_tick(pit), now + TICKS_STALLED_GAP);
    if (ticks->owed)
        return now + pace;
    return larger(pit_next_tick(pit), larger(ticks->raised_at + pace, now + TICKS_SHORTEST_GAP));
}

bool pit_ticks_update(struct pit_ticks *ticks, struct pit *pit, struct irq_state line, uint64_t now)
{
    uint64_t fresh = pit_take_ticks(pit, now), period = pit_period(pit);
    bool is_held = line.is_waiting || (line.is_masked && ticks->is_unanswered);
    bool raises = fresh;

    if (!period || period != ticks->period) {
        ticks->owed = 0;
        ticks->is_stalled = false;
    } else if (is_held && (ticks->is_stalled || guest_had_time(ticks, now))) {
        ticks->is_stalled = true;
        raises = false;
        if (line.is_masked)
            ticks->owed = 0;
    } else {
        ticks->owed += ticks->is_stalled ? fresh > 0 : fresh;
        ticks->is_stalled = false;
        if (ticks->owed > TICKS_LONGEST_DEBT / period)
            ticks->owed = TICKS_LONGEST_DEBT / period;
        raises = ticks->owed && !line.is_waiting;
        ticks->owed -= raises;
    }
    if (raises) {
        ticks->raised_at = now;
        ticks->is_unanswered = true;
    }
    ticks->period = period;
    ticks->due = next_update(ticks, pit, now);
    return raises;
}

bool pit_ticks_answer(struct pit_ticks *ticks, struct pit *pit, uint64_t now)
{
    bool was_stalled = ticks->is_stalled;

    if (was_stalled)
        pit_take_ticks(pit, now);
    ticks->is_unanswered = ticks->is_stalled = false;
    return was_stalled;
}
