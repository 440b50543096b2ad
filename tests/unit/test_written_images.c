/* What a write, or the filling out of a file, must leave as it was. */
#include <stdlib.h>

#include "format_test.h"

#define FLOPPY_SIZE (1440 * KIB)

static const struct drive *const drive = &machine.launch.drives[0];

static void load_writable(const char *name, const void *bytes, size_t length, uint64_t size)
{
    fake_reset();
    machine.settings.writable = true;
    fake_add_file(name, bytes, length, size);
    if (!fake_load_named(name))
        fail_msg("%s", machine.problem.text);
}

static void load_sample(uint64_t size)
{
    load_writable("a.img", sample.bytes, sample.size, size);
}

/* The sample is the start of a disk of `size` bytes. */
static void load_vhd(const char *name, uint64_t size, uint64_t claimed_size, size_t footer_size)
{
    uint8_t *bytes = calloc(1, size + footer_size);
    uint64_t big_endian = __builtin_bswap64(claimed_size);

    memcpy(bytes, sample.bytes, sample.size);
    memcpy(bytes + size, "conectix", sizeof("conectix"));
    memcpy(bytes + size + 48, &big_endian, sizeof(big_endian));
    load_writable(name, bytes, size + footer_size, size + footer_size);
    free(bytes);
}

TEST(a_vhds_footer_is_no_sector)
{
    sample_boot_sector(&sample);
    for (size_t footer_size = 511; footer_size <= 512; footer_size++) {
        load_vhd("a.img", 4 * MIB, 4 * MIB, footer_size);
        assert_int_equal(drive->sectors, 8192);
        assert_int_equal(launch->origins[0].full_size, 4 * MIB);
    }
    load_vhd("a.vhd", 4 * MIB, 3 * MIB, 512);
    assert_int_equal(drive->sectors, 8192);
    load_vhd("holds a smaller one.img", 4 * MIB, 3 * MIB, 512);
    assert_int_equal(drive->sectors, 8193);
}

TEST(a_small_vhd_is_not_filled_out_over_its_footer)
{
    sample_boot_sector(&sample);
    for (int is_disk = 0; is_disk < 2; is_disk++) {
        load_vhd(is_disk ? "a.vhd" : "a.img", 34 * KIB, 34 * KIB, 512);
        assert_int_equal(drive->kind, is_disk ? DRIVE_DISK : DRIVE_FLOPPY);
        assert_int_equal(launch->origins[0].stored_size, 34 * KIB);
        assert_int_equal(launch->origins[0].full_size, 34 * KIB);
        assert_int_equal(peek(drive->address + 34 * KIB, 8), 0);
    }
}

TEST(a_partition_that_takes_in_the_footer_can_be_read_to_its_end)
{
    sample_boot_sector(&sample);
    sample_add_partition(&sample, 0, 63, 8193 - 63, 16, 63);
    load_vhd("a.vhd", 4 * MIB, 4 * MIB, 512);
    assert_int_equal(drive->sectors, 8193);
    assert_int_equal(launch->origins[0].full_size, 4 * MIB);
}

TEST(filling_out_never_changes_the_drive)
{
    static const uint32_t starts[] = {0, 1, 2, 63, 2048}, lengths[] = {1, 2879, 65535, 1 << 30};
    static const unsigned shapes[][2] = {{2, 18}, {16, 63}, {255, 63}};
    static const unsigned bpb_sizes[] = {720, 2880, 3000, 5760};
    uint64_t seed = 7;
    unsigned marked = 0;

    for (int round = 0; round < 150; round++) {
        const unsigned *shape = shapes[random_below(&seed, 3)];
        const char *name = random_below(&seed, 4) ? "a.img" : "a.hdd";
        uint32_t start = starts[random_below(&seed, 5)];

        sample_boot_sector(&sample);
        sample_add_partition(&sample, 0, start, lengths[random_below(&seed, 4)], shape[0],
                             shape[1]);
        if (random_below(&seed, 2)) {
            sample_add_bpb(&sample, bpb_sizes[random_below(&seed, 4)], 2, 18);
            poke(&sample, 21, 1, 0xf8);
        }
        load_writable(name, sample.bytes, 512, start > 2 ? 1100 : 512);

        struct drive before = *drive;
        uint64_t size = launch->origins[0].full_size;
        load_writable(name, sample.bytes, 512, size);
        before.address = drive->address;
        assert_memory_equal(drive, &before, sizeof(before));
        assert_int_equal(launch->origins[0].full_size, size);
        marked += size % 512;
    }
    assert_in_range(marked, 1, 50);
}

TEST(a_table_for_show_makes_no_disk_unless_it_holds_a_volume)
{
    sample_boot_sector(&sample);
    sample_add_partition(&sample, 0, 1, 2879, 2, 18);
    load_sample(512);
    assert_int_equal(launch->origins[0].full_size, FLOPPY_SIZE);
    load_sample(FLOPPY_SIZE);
    assert_int_equal(drive->kind, DRIVE_FLOPPY);

    sample.size = 1024;
    poke(&sample, 1022, 2, 0xaa55);
    load_sample(FLOPPY_SIZE);
    assert_int_equal(drive->kind, DRIVE_DISK);

    /* As sfdisk partitions so small a disk. */
    sample_boot_sector(&sample);
    sample_add_partition(&sample, 0, 1, 2879, 255, 63);
    load_sample(FLOPPY_SIZE);
    assert_int_equal(drive->kind, DRIVE_DISK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(a_vhds_footer_is_no_sector),
        FORMAT_TEST(a_small_vhd_is_not_filled_out_over_its_footer),
        FORMAT_TEST(a_partition_that_takes_in_the_footer_can_be_read_to_its_end),
        FORMAT_TEST(filling_out_never_changes_the_drive),
        FORMAT_TEST(a_table_for_show_makes_no_disk_unless_it_holds_a_volume),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
