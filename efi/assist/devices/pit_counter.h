/* One of the 8254's three counters. Its time is the pulses of its CLK input. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct pit_counter {
    uint8_t control;  /* RW1, RW0, M2, M1, M0 and BCD */
    uint16_t written; /* the count register, CR */
    uint8_t low_byte; /* of a count whose high byte is to come */
    bool writes_high, reads_high;
    bool has_count;  /* one has been written since the control word */
    bool null_count; /* and has yet to be loaded */
    bool gate;

    /* The counting element, CE: loaded with `length`, `elapsed` pulses ago. */
    bool loads_next, is_counting;
    uint32_t length;
    uint64_t elapsed;
    uint16_t stopped_at;
    uint64_t rises; /* of OUT */

    bool count_is_latched, status_is_latched;
    uint16_t latched_count;
    uint8_t latched_status;
};

void pit_counter_run(struct pit_counter *counter, uint64_t pulses);
void pit_counter_set_gate(struct pit_counter *counter, bool gate);
bool pit_counter_output(const struct pit_counter *counter);

void pit_counter_program(struct pit_counter *counter, uint8_t control);
void pit_counter_write(struct pit_counter *counter, uint8_t value);
void pit_counter_latch(struct pit_counter *counter);
void pit_counter_latch_status(struct pit_counter *counter);
uint8_t pit_counter_read(struct pit_counter *counter);

/* In pulses, for a counter whose gate is always high. 0 stands for never. */
uint32_t pit_counter_until_rise(const struct pit_counter *counter);
uint32_t pit_counter_period(const struct pit_counter *counter);

/* For how many of the next pulses the output will be high, if no new count is loaded. */
uint32_t pit_counter_high_pulses(const struct pit_counter *counter, uint32_t pulses);
bool pit_counter_makes_wave(const struct pit_counter *counter);
