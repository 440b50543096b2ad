/* El Torito. */
#include "format_test.h"

TEST(without_emulation_the_image_starts_at_7c00)
{
    sample_cdrom(&sample);
    sample_add_partition(&sample, 0, 1, 95, 64, 32); /* a hybrid */
    machine.settings.writable = true;
    assert_loads("a.img");
    assert_string_equal(fake_memory(0x7c00), "boot image");
    assert_int_equal(launch->placements[0].size, 2048);
    assert_int_equal(launch->start.cs << 16 | launch->start.eip, 0x7c00);
    assert_int_equal(launch->start.ss << 16 | launch->start.sp, 0x7c00);
    assert_int_equal(launch->start.edx, 0xe0);
    assert_int_equal(launch->drives[0].sector_size, 2048);
    assert_int_equal(launch->drives[0].sectors, 24);
    assert_int_equal(launch->drives[1].kind, DRIVE_ABSENT);
    assert_int_equal(launch->cd_boot.image_sector, 20);
    assert_int_equal(machine.files_opened_for_writing, 0);
}

TEST(the_stack_keeps_clear_of_an_image_at_another_segment)
{
    sample_cdrom(&sample);
    poke(&sample, SAMPLE_BOOT_ENTRY + 2, 2, 0x780);
    assert_loads("a.iso");
    assert_string_equal(fake_memory(0x7800), "boot image");
    assert_int_equal(launch->start.cs << 16 | launch->start.eip, 0x07800000);
    assert_true(launch->start.ss * 16 >= 0x8000 && launch->start.sp >= 512);
}

TEST(an_emulated_floppy_comes_before_the_cd)
{
    static const unsigned per_track[] = {0, 15, 18, 36};

    sample_cdrom(&sample);
    for (unsigned media = 1; media <= 3; media++, fake_reset()) {
        poke(&sample, SAMPLE_BOOT_ENTRY + 1, 1, media);
        assert_loads("a.iso");
        assert_int_equal(launch->start.edx, 0);
        assert_int_equal(launch->drives[0].sectors_per_track, per_track[media]);
        assert_string_equal(fake_memory(launch->drives[0].address), "boot image");
        assert_int_equal(launch->drives[1].address + SAMPLE_BOOT_IMAGE, launch->drives[0].address);
        assert_int_equal(launch->cd_boot.media_type, media);
    }
}

TEST(an_emulated_disk_is_as_long_as_its_partition)
{
    sample_disk_on_cdrom(&sample);
    assert_loads("a.iso");
    assert_int_equal(launch->start.edx, 0x80);
    assert_int_equal(launch->drives[0].sectors, 16);
    assert_int_equal(launch->drives[0].heads, 2);
    assert_int_equal(launch->placements[0].size, 512);
}

TEST(an_entry_for_a_bios_is_found_behind_one_for_uefi)
{
    sample_cdrom(&sample);
    memcpy(sample.bytes + SAMPLE_BOOT_ENTRY + 64, sample.bytes + SAMPLE_BOOT_ENTRY, 32);
    poke(&sample, SAMPLE_CATALOG + 1, 1, 0xef);
    poke(&sample, SAMPLE_CATALOG + 28, 2, 0x55aa - 0xef00);
    poke(&sample, SAMPLE_BOOT_ENTRY + 8, 4, 21);
    assert_refused("a.iso", "no entry for a BIOS");
    poke(&sample, SAMPLE_BOOT_ENTRY + 32, 4, 0x00010091);
    assert_loads("a.iso");
    assert_int_equal(launch->cd_boot.image_sector, 20);
}

TEST(damage_is_named)
{
    static const struct {
        size_t offset, size;
        uint32_t value;
        const char *cause;
    } cases[] = {
        {16 * 2048 + 80, 4, 25, "cut short: it has 49152 bytes, but its volume needs 51200"},
        {17 * 2048, 1, 2, "no El Torito boot record"},
        {17 * 2048 + 71, 4, UINT32_MAX, "its boot catalog needs"},
        {SAMPLE_CATALOG + 4, 1, 1, "boot catalog is damaged"},
        {SAMPLE_BOOT_ENTRY, 1, 0, "no entry for a BIOS"},
        {SAMPLE_BOOT_ENTRY + 1, 1, 5, "unknown media type 5"},
        {SAMPLE_BOOT_ENTRY + 1, 1, 4, "no partition table"},
        {SAMPLE_BOOT_ENTRY + 2, 2, 0x9b00, "asks for 9B000h-9B7FFh"},
        {SAMPLE_BOOT_ENTRY + 2, 2, 0x40, "asks for 400h-"},
        {SAMPLE_BOOT_ENTRY + 8, 4, 24, "its boot image needs"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sample_cdrom(&sample);
        poke(&sample, cases[i].offset, cases[i].size, cases[i].value);
        assert_refused("a.iso", cases[i].cause);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(without_emulation_the_image_starts_at_7c00),
        FORMAT_TEST(the_stack_keeps_clear_of_an_image_at_another_segment),
        FORMAT_TEST(an_emulated_floppy_comes_before_the_cd),
        FORMAT_TEST(an_emulated_disk_is_as_long_as_its_partition),
        FORMAT_TEST(an_entry_for_a_bios_is_found_behind_one_for_uefi),
        FORMAT_TEST(damage_is_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
