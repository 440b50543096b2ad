/* The 8254, against the timing diagrams of its datasheet. */
#include <hw/pit.h>

#include "assist/devices/pit.h"
#include "durations.h"
#include "expect.h"
#include "port_abuse.h"

static struct pit pit;
static uint64_t pulses;

static uint64_t now(void)
{
    return pulses / PIT_HZ * SECOND + pulses % PIT_HZ * SECOND / PIT_HZ + 1;
}

static void put(uint16_t port, uint8_t value)
{
    pit_write(&pit, port, value, now());
}

static uint8_t get(uint16_t port)
{
    return pit_read(&pit, port, now());
}

static unsigned get_word(uint16_t port)
{
    uint8_t low = get(port);
    return get(port) << 8 | low;
}

/* On channel 2, with one-byte counts as in the diagrams. */
static void begin(unsigned mode, uint8_t count, bool gate)
{
    pulses = 0;
    pit_reset(&pit, now());
    put(PORT_B, gate);
    put(PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LOW_ONLY | mode << 1);
    put(PIT_CHANNEL2, count);
}

/* A character for each pulse: the count's last hexadecimal digit (? for any), and OUT. */
static void expect(const char *counts, const char *outputs)
{
    for (; *counts; counts++, outputs++) {
        pulses++;
        if (*counts != '?')
            assert_int_equal("0123456789abcdef"[get(PIT_CHANNEL2) % 16], *counts);
        assert_int_equal(get(PORT_B) & PORT_B_OUT2 ? '-' : '_', *outputs);
    }
}

static void trigger(void)
{
    put(PORT_B, 0);
    put(PORT_B, PORT_B_GATE2);
}

TEST(mode_0_rises_at_zero_pauses_with_the_gate_and_restarts_with_a_count)
{
    begin(0, 4, true);
    expect("43210fe", "____---");
    begin(0, 3, true);
    expect("32", "__");
    put(PORT_B, 0);
    expect("22", "__");
    put(PORT_B, PORT_B_GATE2);
    expect("10f", "_--");
    put(PIT_CHANNEL2, 2);
    assert_false(get(PORT_B) & PORT_B_OUT2);
    expect("210", "__-");
}

TEST(mode_0_stops_at_the_first_byte_of_two)
{
    begin(0, 0, true);
    put(PIT_COMMAND, 0xb0);
    put(PIT_CHANNEL2, 0x34);
    put(PIT_CHANNEL2, 0x12);
    pulses += 5;
    put(PIT_CHANNEL2, 1);
    pulses += 100;
    assert_int_equal(get_word(PIT_CHANNEL2), 0x1230);
}

TEST(mode_1_is_a_one_shot_that_only_a_trigger_starts_or_changes)
{
    begin(1, 3, false);
    expect("??", "--");
    trigger();
    expect("32", "__");
    trigger();
    put(PORT_B, 0);
    expect("3", "_");
    put(PIT_CHANNEL2, 4);
    expect("210fe", "__---");
    trigger();
    expect("43", "__");
}

TEST(mode_2_is_low_for_one_pulse_and_takes_a_new_count_at_the_end)
{
    for (unsigned mode = 2; mode <= 6; mode += 4) {
        begin(mode, 3, true);
        expect("3213213", "--_--_-");
        put(PIT_CHANNEL2, 5);
        expect("2154321", "-_----_");
        put(PORT_B, 0);
        expect("11", "--");
        trigger();
        expect("54", "--");
    }
}

TEST(mode_3_counts_by_twos_and_takes_a_new_count_at_the_half)
{
    for (unsigned mode = 3; mode <= 7; mode += 4) {
        begin(mode, 4, true);
        expect("424242424", "--__--__-");
        put(PIT_CHANNEL2, 8);
        expect("286428", "-____-");
        begin(mode, 5, true);
        expect("420424204", "---__---_");
        put(PORT_B, 0);
        expect("44", "--");
        trigger();
        expect("4204", "---_");
    }
}

TEST(modes_4_and_5_strobe_once)
{
    begin(4, 3, true);
    expect("3210fed", "---_---");
    pulses += 0x10000 - 5;
    expect("10f", "---");
    begin(4, 3, false);
    expect("333", "---");
    put(PORT_B, PORT_B_GATE2);
    expect("210f", "--_-");
    begin(5, 3, true);
    expect("?????", "-----");
    trigger();
    expect("32", "--");
    trigger();
    expect("3210f", "---_-");
}

TEST(bcd_counts_in_decimal_and_zero_is_the_longest_count)
{
    begin(0, 0, true);
    put(PIT_COMMAND, 0xb1);
    put(PIT_CHANNEL2, 0x00);
    put(PIT_CHANNEL2, 0x10);
    pulses += 2;
    assert_int_equal(get_word(PIT_CHANNEL2), 0x0999);
    pulses += 1000;
    assert_int_equal(get_word(PIT_CHANNEL2), 0x9999);

    put(PIT_COMMAND, 0x15);
    put(PIT_CHANNEL0, 0);
    assert_int_equal(pit_period(&pit) / 1000, 8380);
    put(PIT_COMMAND, 0x24);
    put(PIT_CHANNEL0, 0);
    assert_int_equal(pit_period(&pit) / 1000, BIOS_TICK_MICROSECONDS);
    put(PIT_CHANNEL0, 0x12);
    pulses += 0x102;
    assert_int_equal(get(PIT_CHANNEL0), 0x10);
}

TEST(a_latch_holds_until_it_is_read_and_status_comes_first)
{
    begin(0, 0, true);
    put(PIT_COMMAND, 0x34);
    put(PIT_CHANNEL0, 0x00);
    put(PIT_CHANNEL0, 0x20);
    put(PIT_COMMAND, 0xe2);
    pulses += 2;
    put(PIT_COMMAND, PIT_LATCH);
    pulses += 0x100;
    put(PIT_COMMAND, 0xca);
    assert_int_equal(get(PIT_CHANNEL0), 0xf4);
    assert_int_equal(get_word(PIT_CHANNEL0), 0x1fff);
    assert_int_equal(get_word(PIT_CHANNEL0), 0x1eff);
    assert_int_equal(get(PIT_CHANNEL2), 0x10);
    put(PIT_COMMAND, 0xe2);
    assert_int_equal(get(PIT_CHANNEL0), 0xb4);
    assert_int_equal(get(PIT_COMMAND), 0xff);
}

TEST(port_61h_keeps_four_bits_and_toggles_every_15_microseconds)
{
    unsigned toggles = 0;

    begin(0, 0, false);
    put(PORT_B, 0xff);
    assert_int_equal(get(PORT_B), 0x0f);
    for (uint8_t last = get(PORT_B); pulses++ < 1801; last = get(PORT_B))
        toggles += (last ^ get(PORT_B)) == PORT_B_REFRESH;
    assert_int_equal(toggles, 100);
}

TEST(a_year_has_its_ticks)
{
    begin(0, 0, false);
    pulses = 365ULL * 24 * 3600 * PIT_HZ;
    assert_int_equal(pit_take_ticks(&pit, now()), pulses / PIT_BIOS_DIVISOR);
    assert_in_range(pit_next_tick(&pit) - now(), 1, pit_period(&pit));
}

TEST(random_accesses_keep_the_promises)
{
    abuse_at_random(abuse_pit, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mode_0_rises_at_zero_pauses_with_the_gate_and_restarts_with_a_count),
        cmocka_unit_test(mode_0_stops_at_the_first_byte_of_two),
        cmocka_unit_test(mode_1_is_a_one_shot_that_only_a_trigger_starts_or_changes),
        cmocka_unit_test(mode_2_is_low_for_one_pulse_and_takes_a_new_count_at_the_end),
        cmocka_unit_test(mode_3_counts_by_twos_and_takes_a_new_count_at_the_half),
        cmocka_unit_test(modes_4_and_5_strobe_once),
        cmocka_unit_test(bcd_counts_in_decimal_and_zero_is_the_longest_count),
        cmocka_unit_test(a_latch_holds_until_it_is_read_and_status_comes_first),
        cmocka_unit_test(port_61h_keeps_four_bits_and_toggles_every_15_microseconds),
        cmocka_unit_test(a_year_has_its_ticks),
        cmocka_unit_test(random_accesses_keep_the_promises),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
