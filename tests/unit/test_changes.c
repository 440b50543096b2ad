/* The RAM that takes a read-only disk's writes. */
#include "expect.h"
#include "resident/disks/changes.h"

#define SLOTS   64
#define SECTORS 100
/* Past 32 bits, as on a disk of more than 2 TiB. */
#define FIRST 0x500000000ULL

TEST(random_writes_read_back_and_a_write_that_does_not_fit_changes_nothing)
{
    static uint64_t memory[SLOTS * CHANGES_BYTES_PER_SLOT / sizeof(uint64_t)];
    uint8_t model[SECTORS + 4] = {0}, data[4][SECTOR_SIZE];
    unsigned refusals = 0;
    struct changes changes;
    uint64_t seed = 1;

    changes_init(&changes, memory, SLOTS);
    for (uint8_t fill = 1; fill; fill++) {
        uint32_t sector = random_below(&seed, SECTORS), count = 1 + random_below(&seed, 4);

        memset(data, fill, sizeof(data));
        if (changes_store(&changes, FIRST + sector, count, data))
            memset(&model[sector], fill, count);
        else
            refusals++;
        for (size_t each = 0; each < sizeof(model); each++) {
            const uint8_t *found = changes_find(&changes, FIRST + each);
            assert_int_equal(found ? found[SECTOR_SIZE - 1] : 0, model[each]);
            assert_null(changes_find(&changes, each));
        }
    }
    assert_int_equal(changes.used, changes_capacity(&changes));
    assert_in_range(refusals, 1, 250);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_writes_read_back_and_a_write_that_does_not_fit_changes_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
