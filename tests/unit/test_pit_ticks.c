/* IRQ0's bookkeeping, with a guest that may mask it and a host that is at times away. */
#include <hw/pit.h>

#include "assist/devices/pit_ticks.h"
#include "durations.h"
#include "expect.h"

#define STEP (5 * MICROSECOND)

static struct pc {
    struct pit pit;
    struct pit_ticks ticks;
    struct irq_state line;
    bool interrupts_off;
    uint64_t now, last_taken, shortest_gap;
    unsigned taken, updates;
} pc;

static void update(void)
{
    pc.updates++;
    pc.line.is_waiting |= pit_ticks_update(&pc.ticks, &pc.pit, pc.line, pc.now);
}

static void begin(uint8_t mode, uint16_t count)
{
    pc = (struct pc){.shortest_gap = UINT64_MAX};
    pit_reset(&pc.pit, 0);
    pit_write(&pc.pit, PIT_COMMAND, PIT_LOW_THEN_HIGH | mode, 0);
    pit_write(&pc.pit, PIT_CHANNEL0, count, 0);
    pit_write(&pc.pit, PIT_CHANNEL0, count >> 8, 0);
    update();
}

static void guest_runs(uint64_t time)
{
    for (uint64_t end = pc.now + time; pc.now < end; pc.now += STEP) {
        if (pc.now >= pc.ticks.due) {
            update();
        } else if (pc.line.is_waiting && !pc.line.is_masked && !pc.interrupts_off) {
            if (pc.now - pc.last_taken < pc.shortest_gap)
                pc.shortest_gap = pc.now - pc.last_taken;
            pc.last_taken = pc.now;
            pc.line.is_waiting = false;
            pc.taken++;
            if (pit_ticks_answer(&pc.ticks, &pc.pit, pc.now))
                update();
        }
    }
}

TEST(a_tick_costs_one_update)
{
    begin(PIT_MODE_SQUARE_WAVE, 1193);
    guest_runs(1000 * MILLISECOND);
    assert_int_equal(pc.taken, 1000);
    assert_int_equal(pc.updates, 1001);
}

TEST(time_is_true_though_the_host_is_away_for_half_of_it)
{
    uint64_t seed = 1;

    begin(PIT_MODE_RATE, 1193);
    while (pc.now < 10000 * MILLISECOND) {
        pc.now += random_below(&seed, 50 * MILLISECOND);
        guest_runs(random_below(&seed, 50 * MILLISECOND));
    }
    guest_runs(100 * MILLISECOND);
    assert_in_range(pc.taken, pc.now / pc.ticks.period - 2, pc.now / pc.ticks.period);
}

TEST(a_request_that_the_guest_had_no_time_for_costs_no_tick)
{
    begin(PIT_MODE_RATE, 1193);
    for (unsigned i = 0; i < 50; i++) {
        pc.now = pc.ticks.due;
        update();
        pc.now += 30 * MILLISECOND;
        pc.interrupts_off = true;
        guest_runs(500 * MICROSECOND);
        pc.interrupts_off = false;
        guest_runs(20 * MILLISECOND);
    }
    assert_int_equal(pc.taken, pc.now / pc.ticks.period);
}

TEST(a_debt_is_bounded_and_paid_at_a_pace)
{
    begin(PIT_MODE_RATE, 1193);
    pc.now = 60000 * MILLISECOND;
    guest_runs(1000 * MILLISECOND);
    assert_in_range(pc.taken, 1995, 2001);
    assert_in_range(pc.shortest_gap, 240 * MICROSECOND, 260 * MICROSECOND);
}

TEST(of_the_ticks_that_the_guest_keeps_out_one_remains)
{
    for (unsigned masks = 0; masks <= 1; masks++) {
        begin(PIT_MODE_RATE, 1193);
        pc.line.is_masked = masks;
        pc.interrupts_off = !masks;
        guest_runs(50 * MILLISECOND);
        pc.now += 30 * MILLISECOND;
        guest_runs(20500 * MICROSECOND);
        pc.line.is_masked = pc.interrupts_off = false;
        guest_runs(20 * MILLISECOND);
        assert_int_equal(pc.taken, 1 + 20);
    }
}

TEST(a_mask_that_spans_one_tick_loses_none)
{
    begin(PIT_MODE_RATE, 1193);
    for (unsigned i = 0; i < 100; i++) {
        pc.line.is_masked = true;
        guest_runs(900 * MICROSECOND);
        pc.line.is_masked = false;
        guest_runs(200 * MICROSECOND);
    }
    assert_in_range(pc.taken, 109, 110);
}

TEST(a_megahertz_that_is_masked_is_no_storm)
{
    begin(PIT_MODE_RATE, 2);
    pc.line.is_masked = true;
    guest_runs(1000 * MILLISECOND);
    assert_in_range(pc.updates, 1, 360);
}

TEST(a_one_shot_fires_once_however_late)
{
    begin(PIT_MODE_ONE_SHOT, 1193);
    pc.now = 500 * MILLISECOND;
    guest_runs(100 * MILLISECOND);
    assert_int_equal(pc.taken, 1);
    assert_int_equal(pc.ticks.due, PIT_NEVER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tick_costs_one_update),
        cmocka_unit_test(time_is_true_though_the_host_is_away_for_half_of_it),
        cmocka_unit_test(a_request_that_the_guest_had_no_time_for_costs_no_tick),
        cmocka_unit_test(a_debt_is_bounded_and_paid_at_a_pace),
        cmocka_unit_test(of_the_ticks_that_the_guest_keeps_out_one_remains),
        cmocka_unit_test(a_mask_that_spans_one_tick_loses_none),
        cmocka_unit_test(a_megahertz_that_is_masked_is_no_storm),
        cmocka_unit_test(a_one_shot_fires_once_however_late),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
