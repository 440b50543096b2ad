/* Walks the tables as the processor would. */
#include "expect.h"
#include "memory/map.h"
#include "memory/page_tables.h"

#define ABSENT (-1)

static _Alignas(4096) uint64_t pool[32][512];
static unsigned pages_left;

static void *new_page(void)
{
    return pages_left ? memset(pool[--pages_left], 0, sizeof(*pool)) : NULL;
}

static struct page_tables fresh(enum paging_levels levels, unsigned pages)
{
    pages_left = pages;
    return (struct page_tables){levels, new_page, NULL};
}

/* Returns the page's PAT index, having checked that it maps to itself. */
static int walk(const struct page_tables *tables, uint64_t address)
{
    const uint64_t *table = tables->root;

    for (unsigned shift = 12 + 9 * (tables->levels - 1);; shift -= 9) {
        uint64_t entry = table[address >> shift & 511];
        bool is_large = shift == 21 && entry & 0x80;

        if (!(entry & 1))
            return ABSENT;
        assert_int_equal(entry >> 52, 0);
        assert_int_equal(entry & 2, tables->levels == PAGING_PAE && shift == 30 ? 0 : 2);
        if (is_large || shift == 12) {
            assert_int_equal(entry >> shift, address >> shift);
            return (entry >> (is_large ? 12 : 7) & 1) << 2 | (entry >> 3 & 3);
        }
        table = (const uint64_t *)(entry & ~0xfffULL);
    }
}

TEST(every_depth_maps_4_gib_to_itself)
{
    for (unsigned levels = PAGING_PAE; levels <= PAGING_5_LEVEL; levels++) {
        struct page_tables tables = fresh(levels, levels + 2);

        assert_true(page_tables_map(&tables, 0, FOUR_GIB, false));
        assert_int_equal(walk(&tables, 0), 0);
        assert_int_equal(walk(&tables, FOUR_GIB - 1), 0);
        assert_int_equal(walk(&tables, FOUR_GIB), ABSENT);
    }
}

TEST(write_combining_covers_the_framebuffer_and_not_its_neighbours)
{
    struct page_tables tables = fresh(PAGING_4_LEVEL, 32);

    assert_true(page_tables_map(&tables, 0, FOUR_GIB, false));
    assert_true(page_tables_map(&tables, 0x7f01000, 0x8234000, true));
    assert_int_equal(walk(&tables, 0x7f00fff), 0);
    assert_int_equal(walk(&tables, 0x7f01000), PAT_WRITE_COMBINING_INDEX);
    assert_int_equal(walk(&tables, 0x8100000), PAT_WRITE_COMBINING_INDEX);
    assert_int_equal(walk(&tables, 0x8233fff), PAT_WRITE_COMBINING_INDEX);
    assert_int_equal(walk(&tables, 0x8234000), 0);
}

TEST(a_high_unaligned_range_is_mapped_to_its_last_byte)
{
    struct page_tables tables = fresh(PAGING_5_LEVEL, 32);

    assert_true(page_tables_map(&tables, 0x7000001fff80, 0x700000200001, false));
    assert_int_equal(walk(&tables, 0x7000001fff80), 0);
    assert_int_equal(walk(&tables, 0x700000200000), 0);
    assert_int_equal(walk(&tables, 0x700000201000), ABSENT);
}

TEST(running_out_of_pages_is_reported)
{
    for (unsigned pages = 0; pages < 6; pages++) {
        struct page_tables tables = fresh(PAGING_4_LEVEL, pages);
        assert_false(page_tables_map(&tables, 0, FOUR_GIB, false));
    }
}

TEST(it_can_be_asked_what_is_mapped)
{
    const uint64_t far = 0x4000693000;

    for (unsigned levels = PAGING_4_LEVEL; levels <= PAGING_5_LEVEL; levels++) {
        struct page_tables tables = fresh(levels, 16);

        assert_true(page_tables_map(&tables, 0, FOUR_GIB, false));
        assert_true(page_tables_have(&tables, FOUR_GIB - 1));
        assert_false(page_tables_have(&tables, far));
        assert_true(page_tables_map(&tables, far, far + 4096, true));
        assert_true(page_tables_have(&tables, far + 0x300));
        assert_false(page_tables_have(&tables, far + FOUR_GIB));
        assert_false(page_tables_have(&tables, 1ULL << 60));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_depth_maps_4_gib_to_itself),
        cmocka_unit_test(write_combining_covers_the_framebuffer_and_not_its_neighbours),
        cmocka_unit_test(a_high_unaligned_range_is_mapped_to_its_last_byte),
        cmocka_unit_test(it_can_be_asked_what_is_mapped),
        cmocka_unit_test(running_out_of_pages_is_reported),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
