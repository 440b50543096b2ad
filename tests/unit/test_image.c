/* Boot sectors, floppies and hard disks: their kind, their geometry, and where they are kept. */
#include "format_test.h"
#include "loader/formats/geometry.h"

static const struct drive *const drive = &machine.launch.drives[0];

static bool load_with_size(uint64_t size)
{
    fake_add_file("a.img", sample.bytes, sample.size, size);
    return fake_load_named("a.img");
}

static void assert_drive(enum drive_kind kind, unsigned cylinders, unsigned heads,
                         unsigned per_track)
{
    assert_int_equal(drive->kind, kind);
    assert_int_equal(drive->number, kind == DRIVE_DISK ? 0x80 : 0);
    assert_int_equal(drive->cylinders, cylinders);
    assert_int_equal(drive->heads, heads);
    assert_int_equal(drive->sectors_per_track, per_track);
}

TEST(a_boot_sector_starts_a_blank_floppy)
{
    sample_boot_sector(&sample);
    machine.settings.args = "unused";
    assert_loads("boot.bin");
    assert_drive(DRIVE_FLOPPY, 80, 2, 18);
    assert_memory_equal(fake_memory(drive->address), sample.bytes, 512);
    assert_int_equal(peek(drive->address + 512, 8) | peek(drive->address + 1440 * KIB - 8, 8), 0);
    assert_string_equal(machine.load.summary,
                        "boot sector; writes go to RAM and will be lost; args is not used");
    assert_null(launch->origins[0].file);
}

TEST(a_floppy_without_a_bpb_goes_by_its_size)
{
    static const unsigned cases[][5] = {
        {160 * KIB, 40, 1, 8, 1},   {180 * KIB, 40, 1, 9, 1},   {320 * KIB, 40, 2, 8, 1},
        {360 * KIB, 40, 2, 9, 1},   {720 * KIB, 80, 2, 9, 3},   {1200 * KIB, 80, 2, 15, 2},
        {1440 * KIB, 80, 2, 18, 4}, {1680 * KIB, 80, 2, 21, 4}, {2880 * KIB, 80, 2, 36, 5},
        {513, 80, 2, 18, 4},        {1000 * KIB, 80, 2, 18, 4}, {1440 * KIB + 512, 81, 2, 18, 4},
        {2000 * KIB, 80, 2, 36, 5},
    };

    sample_boot_sector(&sample);
    for (size_t i = 0; i < COUNT_OF(cases); i++, fake_reset()) {
        assert_true(load_with_size(cases[i][0]));
        assert_drive(DRIVE_FLOPPY, cases[i][1], cases[i][2], cases[i][3]);
        assert_int_equal(drive->floppy_type, cases[i][4]);
    }
}

TEST(a_bpb_beats_the_size)
{
    sample_boot_sector(&sample);
    sample_add_bpb(&sample, 2880, 2, 18);
    sample_add_partition(&sample, 0, 0, 2880, 2, 18); /* as mformat writes */
    assert_true(load_with_size(360 * KIB));
    assert_drive(DRIVE_FLOPPY, 80, 2, 18);
    fake_reset();
    sample_add_bpb(&sample, 16384, 4, 32);
    assert_true(load_with_size(8 * MIB));
    assert_drive(DRIVE_DISK, 128, 4, 32);
}

TEST(a_partition_table_makes_a_disk_even_of_a_floppy_size)
{
    sample_boot_sector(&sample);
    sample_add_partition(&sample, 0, 17, 2880 - 17, 4, 17);
    assert_true(load_with_size(1440 * KIB));
    assert_drive(DRIVE_DISK, 42, 4, 17);
    assert_int_equal(machine.kept_bytes, 1440 * KIB);
}

TEST(a_disk_gets_the_geometry_of_its_table)
{
    uint64_t seed = 1;

    for (int round = 0; round < 300; round++) {
        unsigned heads = 1 + random_below(&seed, 255), per_track = 1 + random_below(&seed, 63);
        uint32_t cylinder = heads * per_track, sectors = cylinder * (2 + random_below(&seed, 2000));

        sample_boot_sector(&sample);
        sample_add_partition(&sample, 0, per_track, sectors - per_track, heads, per_track);
        machine.launch.drives[0] = disk_geometry((struct boot_sector *)sample.bytes, sectors);
        assert_drive(DRIVE_DISK, sectors / cylinder < 1024 ? sectors / cylinder : 1024, heads,
                     per_track);
    }
    /* sfdisk's way, where nothing ends on a cylinder. */
    sample_add_partition(&sample, 0, 2048, 63488, 255, 63);
    machine.launch.drives[0] = disk_geometry((struct boot_sector *)sample.bytes, 65536);
    assert_drive(DRIVE_DISK, 4, 255, 63);
}

TEST(a_blank_disk_is_translated_as_a_bios_does)
{
    const struct boot_sector blank = {0};

    machine.launch.drives[0] = disk_geometry(&blank, 1024 * 16 * 63);
    assert_drive(DRIVE_DISK, 1024, 16, 63);
    machine.launch.drives[0] = disk_geometry(&blank, 1000 * 64 * 63);
    assert_drive(DRIVE_DISK, 1000, 64, 63);
    machine.launch.drives[0] = disk_geometry(&blank, 1ULL << 33);
    assert_drive(DRIVE_DISK, 1024, 255, 63);
    assert_int_equal(drive->sectors, 1ULL << 33);
}

TEST(bad_images_are_refused)
{
    sample_disk(&sample);
    sample.size -= 512;
    assert_refused("a.img", "cut short: it has 7680 bytes, but its partition table needs 8192");
    machine.settings.kind = KIND_DISK;
    assert_loads("a.img");
    fake_reset();
    machine.settings.kind = KIND_FLOPPY;
    assert_false(load_with_size(5 * MIB));
    assert_says(machine.problem.text, "too big for a floppy");
    fake_reset();
    sample_disk(&sample);
    poke(&sample, 0, 2, 0);
    poke(&sample, 440, 4, 0x12345678);
    assert_refused("a.img", "no boot code");
    sample_disk_on_cdrom(&sample);
    memset(sample.bytes + SAMPLE_BOOT_IMAGE, 0, 440);
    assert_refused("a.iso", "no boot code");
}

TEST(only_a_floppy_that_is_said_to_be_one_needs_no_signature)
{
    sample_floppy(&sample);
    poke(&sample, 510, 2, 0x55aa);
    assert_refused("a.img", "kind = floppy");
    machine.settings.kind = KIND_DISK;
    assert_refused("a.img", "no boot signature");
    machine.settings.kind = KIND_BOOT_SECTOR;
    assert_refused("a.img", "no boot signature");
    machine.settings.kind = KIND_FLOPPY;
    assert_loads("a.img");
    assert_drive(DRIVE_FLOPPY, 40, 1, 8);
}

TEST(a_disk_of_less_than_a_cylinder_reads_as_one_but_its_file_stays)
{
    sample_boot_sector(&sample);
    sample_add_partition(&sample, 0, 2048, 6144, 255, 63);
    machine.settings.writable = true;
    assert_true(load_with_size(4 * MIB));
    assert_drive(DRIVE_DISK, 1, 255, 63);
    assert_int_equal(peek(drive->address + 255 * 63 * 512 - 8, 8), 0);
    assert_int_equal(launch->origins[0].full_size, 4 * MIB);
}

TEST(a_writable_image_keeps_its_file)
{
    sample_floppy(&sample);
    machine.settings.writable = true;
    assert_loads("a.img");
    assert_int_equal(drive->backing, BACKING_WRITE_THROUGH);
    assert_int_equal(machine.files_opened_for_writing, 1);
    assert_true(launch->origins[0].file && launch->origins[0].writable);
    assert_int_equal(launch->origins[0].stored_size, sample.size);
    assert_says(machine.load.summary, "writes go to the file");
}

TEST(an_image_too_big_for_ram_needs_the_firmware)
{
    sample_disk(&sample);
    assert_true(load_with_size(FAKE_MEMORY_END));
    assert_int_equal(drive->backing, BACKING_FIRMWARE);
    assert_true(launch->origins[0].file && !launch->origins[0].writable);
    assert_says(machine.load.summary, "writes go to RAM and will be lost");
    fake_reset();
    machine.settings.firmware = FIRMWARE_EXIT;
    assert_false(load_with_size(5 * FOUR_GIB));
    assert_says(machine.problem.text,
                "a.img: its 20480 MiB do not fit in the free memory below 4 GiB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(a_boot_sector_starts_a_blank_floppy),
        FORMAT_TEST(a_floppy_without_a_bpb_goes_by_its_size),
        FORMAT_TEST(a_bpb_beats_the_size),
        FORMAT_TEST(a_partition_table_makes_a_disk_even_of_a_floppy_size),
        FORMAT_TEST(a_disk_gets_the_geometry_of_its_table),
        FORMAT_TEST(a_blank_disk_is_translated_as_a_bios_does),
        FORMAT_TEST(bad_images_are_refused),
        FORMAT_TEST(only_a_floppy_that_is_said_to_be_one_needs_no_signature),
        FORMAT_TEST(a_disk_of_less_than_a_cylinder_reads_as_one_but_its_file_stays),
        FORMAT_TEST(a_writable_image_keeps_its_file),
        FORMAT_TEST(an_image_too_big_for_ram_needs_the_firmware),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
