/* .COM programs, and files that are no payload at all. */
#include <contract/dos.h>

#include "format_test.h"

#define PSP (DOS_PROGRAM_SEGMENT * 16)

static void sample_text(const char *bytes, size_t size)
{
    memset(&sample, 0, sizeof(sample));
    memcpy(sample.bytes, bytes, size);
    sample.size = size;
}

TEST(a_program_gets_its_bytes_and_its_tail)
{
    sample_text("\xcd\x20", 2);
    machine.settings.args = "/a 100%s";
    assert_loads("HELLO.COM");
    assert_int_equal(peek(PSP + 0x100, 2), 0x20cd);
    assert_memory_equal(fake_memory(PSP + 0x80), "\011 /a 100%s\r", 11);
    assert_string_equal(fake_memory(DOS_SEGMENT * 16), "the DOS image");
    assert_int_equal(launch->start.cs, DOS_SEGMENT);
    assert_false(launch->takes_machine);
}

TEST(the_tour_needs_no_file)
{
    assert_true(fake_load_named(""));
    assert_string_equal(fake_memory(PSP + 0x100), "the tour");
    assert_memory_equal(fake_memory(PSP + 0x80), "\0\r", 2);
    assert_true(launch->takes_machine);
}

TEST(the_limits_are_exact)
{
    char args[DOS_TAIL_MAX + 1] = {0};

    sample_text("\xc3", 1);
    machine.settings.args = memset(args, 'a', DOS_TAIL_MAX);
    assert_refused("a.com", "args has 126 bytes, but a DOS command line holds 125");
    sample.size = COM_MAX_SIZE + 1;
    assert_refused("a.com", "at most 65024");
    sample.size--;
    machine.settings.args = args + 1;
    assert_loads("a.com");
    assert_int_equal(peek(PSP + 0xff, 1), '\r');
}

TEST(the_name_beats_a_signature_and_kind_beats_the_name)
{
    sample_boot_sector(&sample);
    assert_loads("a.com");
    assert_int_equal(machine.load.kind, KIND_COM);
    fake_reset();
    machine.settings.kind = KIND_BOOT_SECTOR;
    assert_loads("a.com");
    assert_int_equal(launch->start.mode, START_BOOT_DRIVE);
}

TEST(other_files_are_named_with_their_mend)
{
    sample_text("", 0);
    assert_refused("a.img", "empty");
    sample_text("\xc3", 1);
    assert_refused("a.bin", "no boot signature");
    sample_text("MZ", 2);
    assert_refused("a.exe", "DOS image");
    assert_refused("a.com", "DOS image");
    poke(&sample, 0x3c, 4, 0x40);
    poke(&sample, 0x40, 4, 'P' | 'E' << 8);
    sample.size = 0x44;
    assert_refused("a.efi", "UEFI or Windows");
    sample_text("\x28\xb5\x2f\xfd", 4);
    assert_refused("a.img", "unzstd");
    sample_text("QFI\xfb", 4);
    machine.settings.kind = KIND_DISK;
    assert_refused("a.img", "qemu-img convert");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(a_program_gets_its_bytes_and_its_tail),
        FORMAT_TEST(the_tour_needs_no_file),
        FORMAT_TEST(the_limits_are_exact),
        FORMAT_TEST(the_name_beats_a_signature_and_kind_beats_the_name),
        FORMAT_TEST(other_files_are_named_with_their_mend),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
