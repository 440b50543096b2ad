/* The memory map, the place of the BIOS, the E820 table and the placements. */
#include <hw/memory_map.h>
#include <x86/registers.h>

#include "expect.h"
#include "memory/low.h"
#include "memory/placement.h"
#include "memory/report.h"
#include "text/bytes.h"

#define ROOM      4096
#define BIOS_SIZE 0x6000

static struct memory_range ranges[ROOM];
static struct e820_entry entries[ROOM];
static struct problem problem;

static struct memory_map map_of(const struct memory_range *given, size_t count)
{
    struct memory_map map = {ranges, 0, ROOM};

    for (size_t i = 0; i < count; i++)
        assert_true(memory_map_add(&map, given[i].start, given[i].end, given[i].use));
    return map;
}

#define MAP(...) \
    map_of((struct memory_range[]){__VA_ARGS__}, COUNT_OF(((struct memory_range[]){__VA_ARGS__})))

static struct memory_map ovmf(void)
{
    return MAP({0, 0x1000, MEMORY_BOOT_SERVICES}, {0x1000, 0xa0000, MEMORY_FREE},
               {0x100000, 0x806000, MEMORY_FREE}, {0x806000, 0x808000, MEMORY_ACPI_NVS},
               {0x808000, 0x900000, MEMORY_FREE}, {0x900000, 0x1500000, MEMORY_BOOT_SERVICES},
               {0x1500000, 0x8000000, MEMORY_FREE});
}

TEST(random_overlapping_ranges_agree_with_a_page_by_page_model)
{
    enum {
        PAGES = 64,
        NOTHING = -1
    };

    for (uint64_t round = 1; round <= 500; round++) {
        struct memory_map map = {ranges, 0, ROOM};
        uint64_t seed = round;
        int model[PAGES];

        memset(model, NOTHING, sizeof(model));
        for (int added = 0; added < 12; added++) {
            uint32_t start = random_below(&seed, PAGES);
            uint32_t end = lesser(PAGES, start + random_below(&seed, 16));
            int use = random_below(&seed, MEMORY_UNUSABLE + 1);

            assert_true(memory_map_add(&map, start, end, use));
            for (uint32_t page = start; page < end; page++)
                model[page] = use > model[page] ? use : model[page];
        }
        for (int page = 0; page < PAGES; page++) {
            const struct memory_range *range = memory_map_find(&map, page);
            assert_int_equal(range ? (int)range->use : NOTHING, model[page]);
        }
        for (size_t i = 1; i < map.count; i++)
            assert_true(
                ranges[i - 1].end < ranges[i].start ||
                (ranges[i - 1].end == ranges[i].start && ranges[i - 1].use != ranges[i].use));
    }
}

TEST(a_full_map_says_so)
{
    struct memory_map map = {ranges, 0, 2};

    assert_true(memory_map_add(&map, 0, 100, MEMORY_FREE));
    assert_false(memory_map_add(&map, 40, 60, MEMORY_RESERVED));
}

static uint32_t bios_address(struct memory_map map)
{
    uint32_t address = 0;

    return plan_low_memory(&map, BIOS_SIZE, &address, &problem) ? address : 0;
}

TEST(the_bios_takes_the_top_of_unbroken_low_memory)
{
    assert_int_equal(bios_address(ovmf()), 616 * KIB);
    assert_int_equal(
        bios_address(MAP({0, 0x9e000, MEMORY_FREE}, {0x9e000, 0xa0000, MEMORY_RESERVED})), 0x98000);
    assert_int_equal(
        bios_address(MAP({0, 0xa0000, MEMORY_FREE}, {0x58000, 0x59000, MEMORY_ACPI_NVS})), 0x52000);
    assert_int_equal(bios_address(MAP({0, 0x8000000, MEMORY_BOOT_SERVICES})), 0x9a000);
}

TEST(page_0_may_be_anything_but_faulty)
{
    assert_int_equal(bios_address(MAP({0x1000, 0xa0000, MEMORY_FREE})), 0x9a000);
    assert_int_equal(bios_address(MAP({0, 0xa0000, MEMORY_FREE}, {0, 0x1000, MEMORY_RESERVED})),
                     0x9a000);
    assert_int_equal(bios_address(MAP({0, 0xa0000, MEMORY_FREE}, {0, 0x1000, MEMORY_ACPI_NVS})),
                     0x9a000);
    assert_int_equal(bios_address(MAP({0, 0xa0000, MEMORY_FREE}, {0, 0x1000, MEMORY_UNUSABLE})), 0);
    assert_says(problem.text, "page 0 (faulty memory)");
}

TEST(too_little_low_memory_is_refused)
{
    assert_int_equal(bios_address(MAP({0, 0x26000, MEMORY_FREE})), 0x20000);
    assert_int_equal(bios_address(MAP({0, 0x25000, MEMORY_FREE})), 0);
    assert_says(problem.text, "ends at 25000h (a hole follows)");
}

static bool rom_area_is_used(struct memory_map map)
{
    return rom_area_user(&map);
}

TEST(the_firmware_uses_the_rom_area_if_it_does_more_than_reserve_it)
{
    assert_false(rom_area_is_used(MAP({0xa0000, 0x100000, MEMORY_RESERVED})));
    assert_false(
        rom_area_is_used(MAP({0, 0xc0000, MEMORY_RUNTIME}, {0x100000, 0x200000, MEMORY_RUNTIME})));
    assert_true(rom_area_is_used(MAP({0xff000, 0x100000, MEMORY_RUNTIME})));
    assert_true(rom_area_is_used(MAP({0xb0000, 0xc1000, MEMORY_BOOT_SERVICES})));
}

static void assert_entry(size_t index, uint64_t start, uint64_t end, enum e820_type type)
{
    assert_int_equal(entries[index].start, start);
    assert_int_equal(entries[index].size, end - start);
    assert_int_equal(entries[index].type, type);
}

TEST(e820_frees_boot_services_memory_only_after_an_exit)
{
    struct memory_map map = ovmf();

    assert_true(mark_low_memory(&map, 0x9a000, BIOS_SIZE));
    struct memory_report report = report_memory(&map, MEMORY_BOOT_SERVICES, entries);
    assert_int_equal(report.entry_count, 5);
    assert_entry(0, 0, 0x9a000, E820_USABLE);
    assert_entry(1, 0x9a000, 0x100000, E820_RESERVED);
    assert_entry(2, 0x100000, 0x806000, E820_USABLE);
    assert_entry(3, 0x806000, 0x808000, E820_NVS);
    assert_entry(4, 0x808000, 0x8000000, E820_USABLE);
    assert_int_equal(report.conventional_kib, 616);
    assert_int_equal(report.extended_kib, 0x706000 / KIB);
    assert_int_equal(report.above_16_mib_kib, 0x7000000 / KIB);

    report = report_memory(&map, MEMORY_LOADER, entries);
    assert_entry(5, 0x900000, 0x1500000, E820_RESERVED);
    assert_int_equal(report.conventional_kib, 616);
    assert_int_equal(report.above_16_mib_kib, 0);
}

TEST(a_thousand_ranges_in_any_order_come_out_sorted_and_merged)
{
    enum {
        COUNT = 1000,
        COPRIME = 387
    };
    static const enum memory_use uses[] = {MEMORY_FREE, MEMORY_BOOT_SERVICES, MEMORY_LOADER,
                                           MEMORY_RUNTIME};
    struct memory_map map = {ranges, 0, ROOM};

    for (uint64_t i = 0; i < COUNT; i++) {
        uint64_t page = i * COPRIME % COUNT, start = FOUR_GIB + page * PAGE_SIZE;
        assert_true(memory_map_add(&map, start, start + PAGE_SIZE, uses[page % 4]));
    }
    assert_int_equal(report_memory(&map, MEMORY_BOOT_SERVICES, entries).entry_count, COUNT / 2);
    for (uint64_t i = 0; i < COUNT / 4; i++) {
        uint64_t start = FOUR_GIB + i * 4 * PAGE_SIZE;
        assert_entry(2 * i, start, start + 3 * PAGE_SIZE, E820_USABLE);
        assert_entry(2 * i + 1, start + 3 * PAGE_SIZE, start + 4 * PAGE_SIZE, E820_RESERVED);
    }
}

static bool fits(uint32_t address, uint32_t size, enum memory_use strongest)
{
    struct memory_map map = ovmf();
    struct placement kernel = {.name = "kernel", .address = address, .size = size};

    return placements_check(&kernel, 1, &map, strongest, &problem);
}

TEST(a_placement_on_memory_that_stays_is_refused_with_both_ranges)
{
    assert_true(fits(0x100000, 0x706000, MEMORY_BOOT_SERVICES));
    assert_false(fits(0x100000, 0x706001, MEMORY_BOOT_SERVICES));
    assert_says(problem.text,
                "kernel needs 100000h-806000h, but the firmware keeps 806000h-807FFFh (ACPI NVS)");
    assert_true(fits(0x1000000, MIB, MEMORY_BOOT_SERVICES));
    assert_false(fits(0x1000000, MIB, MEMORY_LOADER));
    assert_false(fits(0xfffff000, MIB, MEMORY_BOOT_SERVICES));
    assert_says(problem.text, "no memory at FFFFF000h");
}

TEST(a_placement_may_not_overwrite_a_later_ones_source)
{
    struct memory_map map = ovmf();
    struct placement both[] = {
        {.name = "kernel", .address = 0x100000, .size = MIB},
        {"module", (void *)0x1ff000, PAGE_SIZE, 0x400000, PAGE_SIZE},
    };

    assert_false(placements_check(both, 2, &map, MEMORY_BOOT_SERVICES, &problem));
    assert_says(problem.text, "where module waits");
    both[1].source = (void *)0x200000;
    assert_true(placements_check(both, 2, &map, MEMORY_BOOT_SERVICES, &problem));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_overlapping_ranges_agree_with_a_page_by_page_model),
        cmocka_unit_test(a_full_map_says_so),
        cmocka_unit_test(the_bios_takes_the_top_of_unbroken_low_memory),
        cmocka_unit_test(page_0_may_be_anything_but_faulty),
        cmocka_unit_test(the_firmware_uses_the_rom_area_if_it_does_more_than_reserve_it),
        cmocka_unit_test(too_little_low_memory_is_refused),
        cmocka_unit_test(e820_frees_boot_services_memory_only_after_an_exit),
        cmocka_unit_test(a_thousand_ranges_in_any_order_come_out_sorted_and_merged),
        cmocka_unit_test(a_placement_on_memory_that_stays_is_refused_with_both_ranges),
        cmocka_unit_test(a_placement_may_not_overwrite_a_later_ones_source),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
