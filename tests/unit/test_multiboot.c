/* Multiboot kernels. Offsets into the information are those of the specification. */
#include <sys/mman.h>

#include "format_test.h"

#define SEGMENT 64 /* the ELF32 sample's program header */

static uint32_t info(size_t offset)
{
    return peek(launch->start.ebx + offset, 4);
}

TEST(every_layout_gives_the_same_kernel)
{
    void (*const makers[])(struct sample *) = {sample_elf32, sample_elf64, sample_flat_multiboot};

    for (size_t i = 0; i < 3; i++, fake_reset()) {
        makers[i](&sample);
        machine.settings.args = "root=%s";
        assert_loads("kernel");
        assert_int_equal(launch->start.mode, START_PROTECTED);
        assert_int_equal(launch->start.eax, 0x2badb002);
        assert_int_equal(launch->start.eip, 0x100040);
        assert_int_equal(launch->placements[0].source_size, 256);
        assert_int_equal(launch->placements[0].size, 4096);
        assert_int_equal(peek(MIB, 4), 0x1badb002);
        assert_string_equal(fake_memory(info(16)), "kernel root=%s");
        assert_string_equal(fake_memory(info(64)), "Downshift");
    }
}

TEST(headers_that_ld_maps_below_1_mib_are_dropped)
{
    const uint32_t segment[] = {1, 0, 0xc00ffe00, MIB - SAMPLE_MULTIBOOT, 0x300, 0x300};

    sample_elf32(&sample);
    memcpy(sample.bytes + SEGMENT, segment, sizeof(segment));
    assert_loads("kernel");
    assert_int_equal(peek(MIB, 4), 0x1badb002);
    assert_int_equal(launch->start.eip, 0x100040);
}

TEST(modules_follow_the_kernel_and_step_over_the_firmware)
{
    static const struct {
        const char *line, *text;
        uint32_t start, size;
    } expected[] = {
        {"first", "1", 0x101000, 5},
        {"a name with spaces and arguments", "2", 0x102000, 4097},
        {"\"first\" quoted", "1", 0x104000, 5},
        {"big", "3", FAKE_NVS_END, 8 * MIB},
    };

    sample_elf32(&sample);
    fake_add_file("first", "1", 1, 5);
    fake_add_file("a name with spaces", "2", 1, 4097);
    fake_add_file("big", "3", 1, 8 * MIB);
    machine.settings.initrd = expected[0].line;
    for (size_t i = 1; i < 4; i++)
        machine.settings.modules[machine.settings.module_count++] = expected[i].line;
    assert_loads("kernel");
    assert_int_equal(info(20), 4);
    for (size_t i = 0; i < 4; i++) {
        uint32_t module = info(24) + 16 * i;

        assert_int_equal(peek(module, 4), expected[i].start);
        assert_int_equal(peek(module + 4, 4), expected[i].start + expected[i].size);
        assert_string_equal(fake_memory(peek(module + 8, 4)), expected[i].line);
        assert_string_equal(fake_memory(expected[i].start), expected[i].text);
    }
}

TEST(the_final_memory_map_is_copied_in)
{
    struct e820_entry *entries =
        mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);
    const struct handoff handoff = {.memory = {(uintptr_t)entries, 2, 620, 7192, 0}};

    entries[1] = (struct e820_entry){FOUR_GIB, MIB, E820_NVS};
    sample_elf32(&sample);
    assert_loads("kernel");
    launch->complete(&machine.launch, &handoff);
    assert_int_equal(info(0) & 0x41, 0x41);
    assert_int_equal(info(4), 620);
    assert_int_equal(info(8), 7192);
    assert_int_equal(info(44), 2 * 24);
    assert_int_equal(peek(info(48) + 24, 4), 20);
    assert_memory_equal(fake_memory(info(48) + 28), &entries[1], 20);
}

TEST(the_information_makes_way_for_a_kernel_in_low_memory)
{
    sample_elf32(&sample);
    poke(&sample, SEGMENT + 12, 4, 0x10000);
    assert_loads("kernel");
    assert_int_equal(launch->start.ebx, 0x11000);
}

TEST(load_end_addr_may_be_rounded_up_or_take_in_the_bss)
{
    /* load_end_addr, bss_end_addr, and the size in memory. */
    static const uint32_t cases[][3] = {{0x101000, 0x102000, 0x2000},
                                        {0x100200, 0, 0x200},
                                        {0x101000, 0x100180, 0x1000},
                                        {0x123456, 0x123456, 0x23456}};

    for (size_t i = 0; i < COUNT_OF(cases); i++, fake_reset()) {
        sample_flat_multiboot(&sample);
        memcpy(sample.bytes + SAMPLE_MULTIBOOT + 20, cases[i], 8);
        assert_loads("kernel");
        assert_int_equal(launch->placements[0].source_size, 256);
        assert_int_equal(launch->placements[0].size, cases[i][2]);
        assert_says(machine.load.summary, "past the file's end are zeros");
    }
}

TEST(a_request_for_text_gets_vbe_information_where_there_is_vbe)
{
    sample_elf32(&sample);
    sample_set_multiboot_flags(&sample, 7);
    poke(&sample, SAMPLE_MULTIBOOT + 32, 4, 1);
    assert_loads("kernel");
    assert_int_equal(info(0) & 0x800, 0);
    fake_reset();
    machine.display.video_memory = MIB;
    assert_loads("kernel");
    assert_int_equal(info(0) & 0x800, 0x800);
    assert_int_equal(info(72), launch->start.vbe_records);
    assert_int_equal(info(72) % 16, 0);
    assert_int_equal(info(80), 3);
    assert_int_equal(peek(info(76) + 18, 4), 25 << 16 | 80);
}

TEST(mistakes_are_named)
{
    static const struct {
        void (*make)(struct sample *);
        size_t offset;
        uint32_t value;
        const char *cause;
    } cases[] = {
        {sample_elf32, SAMPLE_MULTIBOOT, 0, "no Multiboot header"},
        {sample_elf32, SAMPLE_MULTIBOOT, 0xe85250d6, "Multiboot 2"},
        {sample_elf32, SAMPLE_MULTIBOOT + 8, 0, "wrong checksum"},
        {sample_elf32, 16, 0x00280002, "another processor"},
        {sample_elf32, 16, 0x00030001, "link it first"},
        {sample_elf32, 24, 0x200000, "entry point 200000h lies outside"},
        {sample_elf32, 28, 0xfffffff0, "cut short"},
        {sample_elf32, SEGMENT + 12, 0xb8000, "asks for B8000h-B8FFFh"},
        {sample_elf32, SEGMENT + 12, 0xfffff800, "below 4 GiB"},
        {sample_elf32, SEGMENT + 16, 257, "cut short"},
        {sample_elf32, SEGMENT + 20, 255, "more bytes in the file than in memory"},
        {sample_flat_multiboot, SAMPLE_MULTIBOOT + 16, 0x100004, "out of order"},
        {sample_flat_multiboot, SAMPLE_MULTIBOOT + 20, 0x100101, "cut short"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cases[i].make(&sample);
        poke(&sample, cases[i].offset, 4, cases[i].value);
        assert_refused("kernel", cases[i].cause);
    }
    sample_flat_multiboot(&sample);
    sample_set_multiboot_flags(&sample, 3);
    assert_refused("kernel", "must give addresses");
    sample_set_multiboot_flags(&sample, 0x10008);
    assert_refused("kernel", "unknown features");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(every_layout_gives_the_same_kernel),
        FORMAT_TEST(headers_that_ld_maps_below_1_mib_are_dropped),
        FORMAT_TEST(modules_follow_the_kernel_and_step_over_the_firmware),
        FORMAT_TEST(the_final_memory_map_is_copied_in),
        FORMAT_TEST(the_information_makes_way_for_a_kernel_in_low_memory),
        FORMAT_TEST(load_end_addr_may_be_rounded_up_or_take_in_the_bss),
        FORMAT_TEST(a_request_for_text_gets_vbe_information_where_there_is_vbe),
        FORMAT_TEST(mistakes_are_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
