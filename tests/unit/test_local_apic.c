/* The cases are those of the Intel SDM, volume 3, "Advanced Programmable Interrupt Controller". */
#include "assist/devices/local_apic.h"
#include "expect.h"

static struct local_apic apic;
static uint64_t now;

static uint32_t get(unsigned offset)
{
    uint32_t value;

    assert_true(local_apic_read(&apic, offset, &value, now));
    return value;
}

static void put(unsigned offset, uint32_t value)
{
    assert_true(local_apic_write(&apic, offset, value, now));
}

static int next_vector(void)
{
    local_apic_advance(&apic, now);
    return local_apic_interrupts(&apic) ? local_apic_acknowledge(&apic) : -1;
}

static void enable(void)
{
    now = 1000;
    local_apic_reset(&apic);
    put(0xf0, 0x1ff);
}

TEST(only_a_higher_class_interrupts)
{
    enable();
    put(0x80, 0x32);
    local_apic_request(&apic, 0x3f, false);
    assert_int_equal(next_vector(), -1);
    local_apic_request(&apic, 0x41, true);
    assert_int_equal(next_vector(), 0x41);
    local_apic_request(&apic, 0x4e, false);
    assert_int_equal(next_vector(), -1);
    assert_int_equal(get(0xa0), 0x40);
    assert_int_equal(get(0x120), 1 << 1);
    assert_int_equal(get(0x1a0), 1 << 1);
    assert_int_equal(get(0x210), 1U << 31);
    put(0xb0, 0);
    assert_int_equal(get(0xa0), 0x32);
    assert_int_equal(next_vector(), 0x4e);
}

TEST(the_timer_divides_and_stops_or_repeats)
{
    static const unsigned divisors[][2] = {{0, 2},  {1, 4},  {2, 8},    {3, 16},
                                           {8, 32}, {9, 64}, {10, 128}, {11, 1}};

    for (unsigned i = 0; i < 16; i++) {
        unsigned by = divisors[i / 2][1], repeats = i % 2;

        enable();
        put(0x3e0, divisors[i / 2][0]);
        put(0x320, repeats << 17 | 0x50);
        put(0x380, 100);
        now += 40 * by;
        assert_int_equal(get(0x390), 60);
        now += 60 * by - 1;
        assert_int_equal(next_vector(), -1);
        now += 1 + 325 * by;
        assert_int_equal(next_vector(), 0x50);
        assert_int_equal(get(0x390), repeats ? 75 : 0);
        assert_int_equal(local_apic_advance(&apic, now), repeats ? now + 75 * by : APIC_NEVER);
    }
}

TEST(a_masked_timer_counts_in_silence)
{
    enable();
    put(0x320, 0x30050);
    put(0x380, 100);
    assert_int_equal(local_apic_advance(&apic, now += 250), APIC_NEVER);
    put(0x320, 0x20050);
    assert_int_equal(next_vector(), -1);
    assert_int_equal(get(0x390), 75);
}

TEST(disabling_masks_every_entry)
{
    enable();
    put(0x350, 0x700);
    assert_true(local_apic_passes_extint(&apic));
    put(0xf0, 0xff);
    put(0x350, 0x700);
    assert_int_equal(get(0x350), 0x10700);
    assert_false(local_apic_passes_extint(&apic));
}

TEST(whatever_is_written_the_timer_is_due_in_the_future)
{
    uint64_t seed = 82489;
    uint32_t value;

    enable();
    for (unsigned step = 0; step < 200000; step++) {
        value = random_below(&seed, UINT32_MAX) >> random_below(&seed, 32);
        local_apic_write(&apic, random_below(&seed, 0x100) * 0x10, value, now);
        local_apic_read(&apic, random_below(&seed, 0x100) * 0x10, &value, now);
        now += random_below(&seed, 1000);
        assert_true(local_apic_advance(&apic, now) > now);
        next_vector();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_higher_class_interrupts),
        cmocka_unit_test(the_timer_divides_and_stops_or_repeats),
        cmocka_unit_test(a_masked_timer_counts_in_silence),
        cmocka_unit_test(disabling_masks_every_entry),
        cmocka_unit_test(whatever_is_written_the_timer_is_due_in_the_future),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
