#include "assist/devices/pit_ticks.h"

#include "numbers.h"

/* Owed ticks come this much faster, not back to back: the program must get on between them. */
#define CATCH_UP_RATE 4

/*
 * The time since an update was due is the host's, and does not count against the guest. A host that
 * was long away may have been so before that too, so the guest gets at least as long.
 */
static void watch_held_request(struct pit_ticks *ticks, uint64_t now)
{
    uint64_t lateness = now > ticks->due ? now - ticks->due : 0;

    ticks->held_since += lateness;
    if (now - ticks->held_since >= greater(greater(ticks->period / 2, TICKS_PATIENCE), lateness))
        ticks->is_stalled = true;
}

/* Returns whether a tick is owed, and counts it as paid. */
static bool settle(struct pit_ticks *ticks)
{
    ticks->owed += ticks->is_stalled ? ticks->in_doubt > 0 : ticks->in_doubt;
    ticks->in_doubt = ticks->is_stalled = 0;
    if (ticks->owed > TICKS_LONGEST_DEBT / ticks->period)
        ticks->owed = TICKS_LONGEST_DEBT / ticks->period;
    if (!ticks->owed)
        return false;
    ticks->owed--;
    return true;
}

static uint64_t next_update(const struct pit_ticks *ticks, const struct pit *pit, uint64_t now)
{
    uint64_t pace = greater(ticks->period / CATCH_UP_RATE, TICKS_SHORTEST_GAP);

    /* Nothing tells of a mask being lifted, so look now and then. */
    if (ticks->is_stalled)
        return greater(pit_next_tick(pit), now + TICKS_STALLED_GAP);
    if (ticks->owed || ticks->in_doubt)
        return now + pace;
    return greater(pit_next_tick(pit), greater(ticks->held_since + pace, now + TICKS_SHORTEST_GAP));
}

bool pit_ticks_update(struct pit_ticks *ticks, struct pit *pit, struct irq_state line, uint64_t now)
{
    uint64_t fresh = pit_take_ticks(pit, now), period = pit_period(pit);
    bool raises = false;

    ticks->in_doubt += fresh;
    if (!period || period != ticks->period) {
        ticks->owed = ticks->in_doubt = ticks->is_stalled = 0;
        ticks->period = period;
        raises = fresh;
    } else if (line.is_waiting || (line.is_masked && ticks->is_unanswered)) {
        watch_held_request(ticks, now);
        if (ticks->is_stalled)
            ticks->in_doubt = 0;
        if (ticks->is_stalled && line.is_masked)
            ticks->owed = 0;
    } else {
        raises = settle(ticks);
    }
    if (raises) {
        ticks->held_since = now;
        ticks->is_unanswered = true;
    }
    ticks->due = next_update(ticks, pit, now);
    /* Lost ticks still make edges: the guest may have routed the line another way by now. */
    return raises || (ticks->is_stalled && fresh);
}

bool pit_ticks_answer(struct pit_ticks *ticks, struct pit *pit, uint64_t now)
{
    bool was_stalled = ticks->is_stalled;

    if (was_stalled)
        pit_take_ticks(pit, now);
    ticks->is_unanswered = ticks->is_stalled = false;
    return was_stalled;
}
