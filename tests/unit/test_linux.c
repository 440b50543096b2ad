/* Linux's 16-bit boot protocol. Offsets are those of the protocol's own table. */
#include "format_test.h"
#include "loader/formats/linux_options.h"

static uint32_t field(size_t offset, size_t size)
{
    return peek(launch->start.data_segment * 16 + offset, size);
}

TEST(a_relocatable_kernel_steps_over_what_the_firmware_keeps)
{
    sample_linux(&sample);
    assert_loads("vmlinuz");
    assert_int_equal(field(0x214, 4), 10 * MIB);
    assert_string_equal(fake_memory(10 * MIB), "kernel body");
    assert_int_equal(launch->placements[0].size, 10 * MIB);
}

TEST(the_setup_code_gets_a_heap_and_a_command_line)
{
    sample_linux(&sample);
    machine.settings.args = "novga=1 vga=0x317 quiet";
    assert_loads("vmlinuz");
    assert_int_equal(launch->start.cs, launch->start.data_segment + 0x20);
    assert_int_equal(launch->start.ss, launch->start.data_segment);
    assert_int_equal(launch->start.sp, field(0x224, 2) + 0x200);
    assert_false(launch->start.interrupts_on);
    assert_int_equal(field(0x210, 2), 0x81ff);
    assert_int_equal(field(0x1fa, 2), 0x317);
    assert_string_equal(fake_memory(field(0x228, 4)), "novga=1 vga=0x317 quiet");
}

TEST(the_initrd_stays_below_both_limits)
{
    sample_linux(&sample);
    for (int by_header = 0; by_header <= 1; by_header++, fake_reset()) {
        poke(&sample, 0x22c, 4, by_header ? 32 * MIB - 1 : UINT32_MAX);
        fake_add_file("initrd", "ramdisk", 8, 8192);
        machine.settings.initrd = "initrd";
        machine.settings.args = by_header ? "mem=1G" : "mem=32M";
        assert_loads("vmlinuz");
        assert_int_equal(field(0x218, 4), 32 * MIB - 8192);
        assert_int_equal(field(0x21c, 4), 8192);
        assert_string_equal(fake_memory(field(0x218, 4)), "ramdisk");
    }
}

TEST(the_options_take_numbers_as_c_writes_them)
{
    static const char *const same_mode[] = {"vga=791", "vga=01427", "vga=ask vga=0X317"};
    uint16_t mode;

    for (size_t i = 0; i < COUNT_OF(same_mode); i++) {
        assert_true(linux_video_mode(same_mode[i], &mode));
        assert_int_equal(mode, 791);
    }
    assert_true(linux_video_mode("vga=0", &mode) && mode == 0);
    assert_false(linux_video_mode("vga=0200000", &mode));
    assert_int_equal(linux_memory_end("mem=040m"), 32 * MIB);
    assert_int_equal(linux_memory_end("mem=0x2000000"), 32 * MIB);
    assert_int_equal(linux_memory_end("mem=0 mem=1T mem=07777777777777777777777777"), UINT64_MAX);
}

TEST(the_lowest_memory_limit_counts)
{
    assert_int_equal(linux_memory_end("mem=32M mem=nopentium"), 32 * MIB);
    assert_int_equal(linux_memory_end("mem=1G mem=32768K mem=64M iomem=1K"), 32 * MIB);
}

TEST(a_fixed_kernel_starts_at_1_mib_and_has_its_home_claimed)
{
    sample_linux(&sample);
    poke(&sample, 0x234, 1, 0);
    poke(&sample, 0x258, 8, 16 * MIB);
    assert_loads("vmlinuz");
    assert_string_equal(fake_memory(MIB), "kernel body");
    assert_int_equal(field(0x214, 4), MIB);
    assert_int_equal(launch->placements[0].address, 16 * MIB);
    assert_int_equal(launch->placements[0].size, 10 * MIB);
}

TEST(a_kernel_from_before_the_header_loads_low)
{
    sample_linux(&sample);
    poke(&sample, 0x202, 4, 0);
    machine.settings.kind = KIND_LINUX;
    machine.settings.args = "old";
    assert_loads("zImage");
    assert_string_equal(fake_memory(0x10000), "kernel body");
    assert_int_equal(launch->start.cs, 0x9020);
    assert_int_equal(field(0x20, 2), 0xa33f);
    assert_string_equal(fake_memory(0x90000 + field(0x22, 2)), "old");
    assert_memory_equal(fake_memory(0x90200), sample.bytes + 0x200, 0x200);
}

TEST(what_cannot_work_is_refused)
{
    sample_linux(&sample);
    sample.size -= 16;
    assert_refused("vmlinuz", "cut short");
    sample_linux(&sample);
    poke(&sample, 0x260, 4, 60 * MIB);
    assert_refused("vmlinuz", "needs 60 MiB in one piece");
    sample_linux(&sample);
    poke(&sample, 0x258, 8, UINT64_MAX);
    assert_refused("vmlinuz", "damaged");
    sample_linux(&sample);
    poke(&sample, 0x238, 4, 3);
    machine.settings.args = "four";
    assert_refused("vmlinuz", "args has 4 bytes, but this kernel takes 3");
    fake_add_file("big", "", 0, 50 * MIB);
    machine.settings.initrd = "big";
    assert_false(fake_load("vmlinuz", sample.bytes, sample.size));
    assert_says(machine.problem.text, "big: its 51200 KiB do not fit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(a_relocatable_kernel_steps_over_what_the_firmware_keeps),
        FORMAT_TEST(the_setup_code_gets_a_heap_and_a_command_line),
        FORMAT_TEST(the_initrd_stays_below_both_limits),
        cmocka_unit_test(the_options_take_numbers_as_c_writes_them),
        cmocka_unit_test(the_lowest_memory_limit_counts),
        FORMAT_TEST(a_fixed_kernel_starts_at_1_mib_and_has_its_home_claimed),
        FORMAT_TEST(a_kernel_from_before_the_header_loads_low),
        FORMAT_TEST(what_cannot_work_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
