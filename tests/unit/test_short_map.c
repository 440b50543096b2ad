/* E820h in few entries. */
#include <hw/memory_map.h>

#include "expect.h"
#include "memory/report.h"

#define GIB 0x40000000ULL

static struct memory_range ranges[400];
static struct e820_entry whole[400], entries[400];
static struct memory_map map;
static uint32_t whole_count;

static void begin(uint64_t size)
{
    map = (struct memory_map){ranges, 0, COUNT_OF(ranges)};
    memory_map_add(&map, 0, size, MEMORY_FREE);
    memory_map_add(&map, 0x9fc00, MIB, MEMORY_RESERVED);
}

static void keep(uint64_t start, uint64_t size, enum memory_use use)
{
    memory_map_add(&map, start, start + size, use);
}

static uint64_t usable(const struct e820_entry *list, uint32_t count)
{
    uint64_t size = 0;

    while (count--)
        size += list[count].type == E820_USABLE ? list[count].size : 0;
    return size;
}

static bool lies_in(const struct e820_entry *entry, const struct e820_entry *list, uint32_t count,
                    uint32_t or_type)
{
    for (const struct e820_entry *each = list; each < list + count; each++)
        if (each->start <= entry->start && entry->start + entry->size <= each->start + each->size)
            return each->type == entry->type || each->type == or_type;
    return false;
}

/* Nothing becomes usable, nothing is left out, and the older calls' memory is still there. */
static uint32_t shortened_count(void)
{
    struct memory_report before = report_memory(&map, MEMORY_LOADER, whole);
    struct memory_report after = report_memory_briefly(&map, MEMORY_LOADER, entries);

    whole_count = before.entry_count;
    for (uint32_t i = 0; i < whole_count; i++)
        assert_true(lies_in(&whole[i], entries, after.entry_count, E820_RESERVED));
    for (uint32_t i = 0; i < after.entry_count; i++) {
        assert_true(entries[i].type == E820_RESERVED ||
                    lies_in(&entries[i], whole, whole_count, 0));
        assert_true(!i || entries[i - 1].start + entries[i - 1].size <= entries[i].start);
    }
    assert_memory_equal(entries, whole, 3 * sizeof(*entries));
    assert_int_equal(after.extended_kib, before.extended_kib);
    assert_true(usable(entries, after.entry_count) >= usable(whole, whole_count) / 8 * 7);
    return after.entry_count;
}

TEST(a_short_map_stays_as_it_is)
{
    begin(64 * MIB);
    keep(60 * MIB, MIB, MEMORY_ACPI_NVS);
    assert_int_equal(shortened_count(), 5);
    assert_memory_equal(entries, whole, 5 * sizeof(*entries));
}

TEST(small_islands_go_before_large_ones_and_before_a_type)
{
    begin(512 * MIB);
    keep(400 * MIB, MIB, MEMORY_RUNTIME);
    for (unsigned i = 0; i < 20; i++)
        keep(480 * MIB + i * MIB, MIB / 2, MEMORY_RUNTIME);
    keep(511 * MIB, MIB, MEMORY_ACPI_NVS);

    uint32_t count = shortened_count();
    assert_in_range(count, 11, 12);
    assert_int_equal(entries[4].size, 79 * MIB);
    assert_int_equal(entries[count - 1].type, E820_NVS);
}

TEST(where_12_would_cost_too_much_nothing_is_given_up_for_it)
{
    begin(512 * MIB);
    for (unsigned i = 1; i < 10; i++)
        keep(50 * MIB * i, MIB, MEMORY_RUNTIME);
    assert_int_equal(shortened_count(), 21);
}

TEST(scattered_devices_and_memory_fit_in_32)
{
    uint64_t seed = 1;

    for (unsigned round = 0; round < 200; round++) {
        begin(2 * GIB);
        keep(4 * GIB, 14 * GIB, MEMORY_FREE);
        for (unsigned i = 0; i < 100; i++)
            keep((1800 + random_below(&seed, 240)) * MIB, (1 + random_below(&seed, 90)) * 4 * KIB,
                 MEMORY_RESERVED + random_below(&seed, 4));
        for (unsigned i = 0; i < 40; i++)
            keep(0xfe000000 + random_below(&seed, 8000) * 4 * KIB, 4 * KIB, MEMORY_RESERVED);
        assert_in_range(shortened_count(), 4, 32);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_map_stays_as_it_is),
        cmocka_unit_test(small_islands_go_before_large_ones_and_before_a_type),
        cmocka_unit_test(where_12_would_cost_too_much_nothing_is_given_up_for_it),
        cmocka_unit_test(scattered_devices_and_memory_fit_in_32),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
