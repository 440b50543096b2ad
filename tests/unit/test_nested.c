/* No emulator has caches, so only a model can show that EPT's memory types are right. */
#include "assist/tables/nested.h"
#include "expect.h"

#define MIB 0x100000ULL
#define GIB (1024 * MIB)

static _Alignas(4096) uint64_t pool[24][TABLE_ENTRIES];
static struct mtrrs mtrrs;
static struct nested nested;

/* As on a laptop: RAM up to 2 GiB but for SMRAM, 1 MiB short of a large page, and more at 4 GiB. */
static uint64_t laptop_msr(uint32_t msr)
{
    static const uint64_t variable[] = {
        0x000000006,  0x7f80000800, 0x07ff00000,  0x7ffff00800, 0x100000006,
        0x7f00000800, 0x040000004,  0x7fffe00800, 0x000000000,  0x0000000000,
    };

    if (msr >= 0x200 && msr < 0x20a)
        return variable[msr - 0x200];
    if (msr == 0x250 || msr == 0x258)
        return 0x0606060606060606;
    if (msr == 0x259 || (msr >= 0x268 && msr <= 0x26f))
        return msr == 0x26f ? 0x0500000000000000 : 0;
    assert_true(msr == 0xfe || msr == 0x2ff);
    return msr == 0xfe ? 0x505 : 0xc00;
}

static void start(unsigned levels, bool has_types)
{
    mtrrs_read(&mtrrs, laptop_msr);
    memset(pool, 0xa5, sizeof(pool));
    nested = (struct nested){levels, has_types ? &mtrrs : NULL, pool, 24, 0};
}

/* As the processor would. */
static uint64_t leaf_of(uint64_t address)
{
    uint64_t entry = (uintptr_t)pool;

    for (int shift = 3 + 9 * nested.levels; shift >= 12 && !(entry & 0x80); shift -= 9) {
        entry = ((uint64_t *)(entry & ~0xfffULL))[address >> shift & 511];
        if ((entry & 7) != 7)
            return 0;
    }
    return entry;
}

TEST(each_page_has_the_type_that_the_mtrrs_give)
{
    static const uint64_t expected[][2] = {
        {0x9f000, 6},       {0xa0000, 0},
        {0xfe000, 0},       {0xff000, 5},
        {MIB, 6},           {GIB, 4},
        {GIB + 2 * MIB, 6}, {2 * GIB - MIB - 1, 6},
        {2 * GIB - MIB, 0}, {0xfee00000, 0},
        {4 * GIB, 6},       {8 * GIB - 1, 6},
        {8 * GIB, 0},       {256 * GIB + 0x123, 0},
    };

    start(4, true);
    for (size_t i = 0; i < sizeof(expected) / sizeof(*expected); i++) {
        assert_true(nested_cover(&nested, expected[i][0]));
        assert_int_equal(leaf_of(expected[i][0]) & 0x7f, expected[i][1] << 3 | 7);
        assert_int_equal(nested_translate(&nested, expected[i][0]), expected[i][0]);
    }
    assert_true(leaf_of(GIB) & 0x80);
}

TEST(exactly_the_removed_pages_are_gone)
{
    const uint64_t first = 5 * GIB - 3 * MIB - 0x1000, end = 5 * GIB + 2 * MIB + 0x2000;

    for (unsigned levels = 4; levels <= 5; levels++) {
        start(levels, false);
        assert_true(nested_remove(&nested, first, end));
        assert_true(nested_remove(&nested, 5 * GIB + 0x1000, 5 * GIB + 0x2000));
        for (uint64_t page = first - 4 * MIB; page < end + 4 * MIB; page += 0x1000) {
            bool is_gone = page >= first && page < end;

            assert_int_equal(nested_translate(&nested, page + 5), is_gone ? NOT_MAPPED : page + 5);
            assert_int_equal(leaf_of(page) & 0x7f, is_gone ? 0 : 7);
        }
        assert_true(nested_covers(&nested, first));
        assert_false(nested_covers(&nested, 6 * GIB));
    }
}

TEST(an_empty_pool_maps_nothing_more)
{
    uint64_t address = 0;

    start(4, false);
    assert_false(nested_cover(&nested, 1ULL << 48));
    while (nested_cover(&nested, address))
        address += GIB;
    assert_int_equal(address, 22 * GIB);
    assert_int_equal(nested_translate(&nested, address), NOT_MAPPED);
    assert_int_equal(nested_translate(&nested, 1ULL << 48), NOT_MAPPED);
    assert_false(nested_remove(&nested, 0x1000, 0x2000));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_page_has_the_type_that_the_mtrrs_give),
        cmocka_unit_test(exactly_the_removed_pages_are_gone),
        cmocka_unit_test(an_empty_pool_maps_nothing_more),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
