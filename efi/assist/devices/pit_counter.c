#include "assist/devices/pit_counter.h"

#include <hw/pit.h>
#include <hw/rtc.h>

#include "numbers.h"

#define CONTROL_MODE      0x0e /* M2, M1 and M0 */
#define STATUS_NULL_COUNT 0x40
#define STATUS_OUTPUT     0x80
#define BCD_MODULUS       10000

enum mode {
    TERMINAL_COUNT,
    ONE_SHOT,
    RATE_GENERATOR,
    SQUARE_WAVE,
    SOFTWARE_STROBE,
    HARDWARE_STROBE,
};

static enum mode mode_of(const struct pit_counter *counter)
{
    unsigned mode = (counter->control & CONTROL_MODE) >> 1;

    /* M2 is ignored in modes 2 and 3. */
    return mode > HARDWARE_STROBE ? mode - SOFTWARE_STROBE : mode;
}

static bool repeats(enum mode mode)
{
    return mode == RATE_GENERATOR || mode == SQUARE_WAVE;
}

static bool waits_for_trigger(enum mode mode)
{
    return mode == ONE_SHOT || mode == HARDWARE_STROBE;
}

static uint32_t modulus(const struct pit_counter *counter)
{
    return counter->control & PIT_BCD ? BCD_MODULUS : UINT16_MAX + 1;
}

static uint32_t written_length(const struct pit_counter *counter)
{
    uint16_t count = counter->written;

    if (!count)
        return modulus(counter);
    return counter->control & PIT_BCD ? from_bcd(count >> 8) * 100 + from_bcd(count) : count;
}

/* A square wave of odd length is high for one pulse more than it is low. */
static uint32_t high_half(uint32_t length)
{
    return (length + 1) / 2;
}

/* A strobe is low for one pulse after the count has run out. */
static uint32_t rises_at(enum mode mode, uint32_t length)
{
    return length + (mode >= SOFTWARE_STROBE);
}

static bool is_in_high_half(const struct pit_counter *counter)
{
    return mode_of(counter) == SQUARE_WAVE && counter->elapsed < high_half(counter->length);
}

bool pit_counter_output(const struct pit_counter *counter)
{
    enum mode mode = mode_of(counter);

    if (!counter->is_counting)
        return mode != TERMINAL_COUNT;
    if (mode == RATE_GENERATOR)
        return !counter->gate || counter->elapsed != counter->length - 1;
    if (mode == SQUARE_WAVE)
        return !counter->gate || is_in_high_half(counter);
    if (mode >= SOFTWARE_STROBE)
        return counter->elapsed != counter->length;
    return counter->elapsed >= counter->length;
}

static uint16_t present_count(const struct pit_counter *counter)
{
    uint32_t length = counter->length, wrap = modulus(counter);
    uint64_t gone = counter->elapsed;

    if (!counter->is_counting)
        return counter->stopped_at;
    /* Each half counts down from an even number, by twos. */
    if (mode_of(counter) == SQUARE_WAVE)
        gone = 2 * (is_in_high_half(counter) ? gone : gone - high_half(length)) + length % 2;

    uint16_t count = (length + wrap - gone % wrap) % wrap;
    return counter->control & PIT_BCD ? to_bcd(count / 100) << 8 | to_bcd(count % 100) : count;
}

static void load(struct pit_counter *counter)
{
    counter->length = written_length(counter);
    counter->elapsed = 0;
    counter->is_counting = true;
    counter->null_count = counter->loads_next = false;
}

/* A new count waits for the end of the period, or of a square wave's half. */
static void run_periods(struct pit_counter *counter, uint64_t pulses)
{
    bool at_half = is_in_high_half(counter) && counter->length != 1;
    uint32_t until_reload =
        (at_half ? high_half(counter->length) : counter->length) - counter->elapsed;

    if (counter->null_count && pulses >= until_reload) {
        pulses -= until_reload;
        load(counter);
        if (at_half)
            counter->elapsed = high_half(counter->length);
        else
            counter->rises++;
    }
    pulses += counter->elapsed;
    counter->rises += pulses / counter->length;
    counter->elapsed = pulses % counter->length;
}

void pit_counter_run(struct pit_counter *counter, uint64_t pulses)
{
    enum mode mode = mode_of(counter);

    if (pulses && counter->loads_next) {
        load(counter);
        pulses--;
    }
    if (!pulses || !counter->is_counting || !(counter->gate || waits_for_trigger(mode)))
        return;
    if (repeats(mode)) {
        run_periods(counter, pulses);
    } else {
        uint32_t end = rises_at(mode, counter->length);

        counter->rises += counter->elapsed < end && counter->elapsed + pulses >= end;
        counter->elapsed += pulses;
    }
}

uint32_t pit_counter_until_rise(const struct pit_counter *counter)
{
    enum mode mode = mode_of(counter);
    uint32_t next = written_length(counter), end = rises_at(mode, counter->length);

    if (counter->loads_next)
        return 1 + rises_at(mode, next);
    if (!counter->is_counting || counter->elapsed >= end)
        return 0;
    if (is_in_high_half(counter))
        end = high_half(counter->length) + (counter->length > 1 ? next / 2 : 0);
    return end - counter->elapsed;
}

uint32_t pit_counter_period(const struct pit_counter *counter)
{
    return counter->has_count && repeats(mode_of(counter)) ? written_length(counter) : 0;
}

void pit_counter_set_gate(struct pit_counter *counter, bool gate)
{
    enum mode mode = mode_of(counter);

    if (gate && !counter->gate && counter->has_count && (repeats(mode) || waits_for_trigger(mode)))
        counter->loads_next = true;
    counter->gate = gate;
}

void pit_counter_program(struct pit_counter *counter, uint8_t control)
{
    bool was_high = pit_counter_output(counter);

    *counter = (struct pit_counter){.control = control,
                                    .null_count = true,
                                    .gate = counter->gate,
                                    .stopped_at = present_count(counter),
                                    .rises = counter->rises};
    counter->rises += !was_high && pit_counter_output(counter);
}

void pit_counter_write(struct pit_counter *counter, uint8_t value)
{
    enum mode mode = mode_of(counter);
    uint8_t access = counter->control & PIT_LOW_THEN_HIGH;

    if (mode == TERMINAL_COUNT) {
        counter->stopped_at = present_count(counter);
        counter->is_counting = counter->loads_next = false;
    }
    if (access == PIT_LOW_THEN_HIGH && (counter->writes_high = !counter->writes_high)) {
        counter->low_byte = value;
        return;
    }
    counter->written = access == PIT_LOW_ONLY ? value : value << 8 | counter->low_byte;
    counter->has_count = counter->null_count = true;
    if (repeats(mode) ? !counter->is_counting : !waits_for_trigger(mode))
        counter->loads_next = true;
}

void pit_counter_latch(struct pit_counter *counter)
{
    if (!counter->count_is_latched)
        counter->latched_count = present_count(counter);
    counter->count_is_latched = true;
}

void pit_counter_latch_status(struct pit_counter *counter)
{
    if (!counter->status_is_latched)
        counter->latched_status = counter->control | (counter->null_count ? STATUS_NULL_COUNT : 0) |
                                  (pit_counter_output(counter) ? STATUS_OUTPUT : 0);
    counter->status_is_latched = true;
}

uint8_t pit_counter_read(struct pit_counter *counter)
{
    uint8_t access = counter->control & PIT_LOW_THEN_HIGH;
    uint16_t count = counter->count_is_latched ? counter->latched_count : present_count(counter);

    if (counter->status_is_latched) {
        counter->status_is_latched = false;
        return counter->latched_status;
    }
    if (access == PIT_LOW_THEN_HIGH && (counter->reads_high = !counter->reads_high))
        return count;
    counter->count_is_latched = false;
    return access == PIT_LOW_ONLY ? count : count >> 8;
}

bool pit_counter_makes_wave(const struct pit_counter *counter)
{
    return repeats(mode_of(counter)) && counter->gate && counter->has_count;
}

static uint32_t high_pulses_until(const struct pit_counter *counter, uint32_t elapsed)
{
    uint32_t length = counter->length;
    uint32_t high = mode_of(counter) == SQUARE_WAVE ? high_half(length) : length - 1;

    return elapsed / length * high + lesser(elapsed % length, high);
}

uint32_t pit_counter_high_pulses(const struct pit_counter *counter, uint32_t pulses)
{
    enum mode mode = mode_of(counter);
    uint64_t elapsed = counter->elapsed;

    if (!counter->is_counting || mode >= SOFTWARE_STROBE || !(counter->gate || mode == ONE_SHOT))
        return pit_counter_output(counter) ? pulses : 0;
    if (repeats(mode))
        return high_pulses_until(counter, elapsed + pulses) - high_pulses_until(counter, elapsed);
    return elapsed >= counter->length ? pulses : pulses - lesser(pulses, counter->length - elapsed);
}
