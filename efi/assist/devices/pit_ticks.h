/*
 * When to raise IRQ0. Ticks that fall due while the host has the processor are owed to the guest,
 * and made up afterwards. Those that the guest itself keeps out are lost, as on a real PC.
 */
#pragma once

#include "assist/devices/pit.h"

/* In nanoseconds. */
#define TICKS_LONGEST_DEBT 1000000000
#define TICKS_SHORTEST_GAP 20000
#define TICKS_PATIENCE     2000000 /* or half a period: a request held for longer is kept out */
#define TICKS_STALLED_GAP  4000000

struct pit_ticks {
    uint64_t due; /* when to call pit_ticks_update() again, or PIT_NEVER */
    uint64_t owed, period;
    uint64_t in_doubt;   /* ticks that found the last request still there */
    uint64_t held_since; /* when that was raised, moved on by the host's absences */
    bool is_unanswered;  /* the guest has not ended the last request */
    bool is_stalled;     /* and has had the time to */
};

struct irq_state {
    bool is_waiting, is_masked;
};

/* Also call it when channel 0 has been written. Returns whether to raise a request now. */
bool pit_ticks_update(struct pit_ticks *ticks, struct pit *pit, struct irq_state line,
                      uint64_t now);

/* The guest has ended a request. Returns whether that calls for an update. */
bool pit_ticks_answer(struct pit_ticks *ticks, struct pit *pit, uint64_t now);
