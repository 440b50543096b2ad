/* The `drive` key: its lines, the drives that come of them, and what may not be written. */
#include "format_test.h"
#include "parse_settings.h"

#define FLOPPY_SIZE (1440 * KIB)

static const struct drive *const added = &machine.launch.drives[PAYLOAD_SLOTS];
static struct sample cd, disk;

static void assert_line(const char *line, enum payload_source source, const char *name,
                        bool writable)
{
    const struct drive_setting *drive = parsed.entries[0].drives;

    assert_true(parse_settings_text(line));
    assert_int_equal(parsed.entries[0].drive_count, 1);
    assert_int_equal(drive->source, source);
    assert_string_equal(drive->name, name);
    assert_int_equal(drive->writable, writable);
    assert_false(parsed.entries[0].writable);
}

TEST(a_line_is_a_name_and_perhaps_writable)
{
    assert_line("drive = my disk.img", PAYLOAD_FILE, "my disk.img", false);
    assert_line("drive = my disk.img \t Writable ; why", PAYLOAD_FILE, "my disk.img", true);
    assert_line("drive = \"a ;b.img\" writable", PAYLOAD_FILE, "a ;b.img", true);
    assert_line("drive = \u201ca b.img\u201d\u00a0writable", PAYLOAD_FILE, "a b.img", true);
    assert_line("drive = \"a.img writable\"", PAYLOAD_FILE, "a.img", true);
    assert_line("drive = unwritable", PAYLOAD_FILE, "unwritable", false);
    assert_line("drive = writable", PAYLOAD_FILE, "writable", false);
    assert_line("drive = writable disk.img", PAYLOAD_FILE, "writable disk.img", false);
    assert_line("drive = Disk:Self writable", PAYLOAD_DISK_SELF, "Disk:Self", true);
    assert_line("drive = a\ndrive =\ndrive = disk:all", PAYLOAD_DISK_ALL, "disk:all", false);
    assert_line("drive = a writable\n[one]\ndrive = disk:7", PAYLOAD_DISK_NUMBER, "disk:7", false);
    assert_int_equal(parsed.entries[0].drives[0].disk_number, 7);
    assert_line("drive = a writable\n[one]", PAYLOAD_FILE, "a", true);
}

TEST(a_wrong_line_is_named)
{
#define FIVE "drive=a\ndrive=a\ndrive=a\ndrive=a\ndrive=a\n"
    static const char *const cases[][2] = {
        {"drive = disk:self writeable", ":1: drive cannot be \"disk:self writeable\""},
        {"drive = \"\" writable", ":1: drive cannot be \"\""},
        {"payload = disk:all", ":1: payload cannot be"},
        {FIVE FIVE "drive=a", ":11: more than 10 drives"},
        {"firmware = exit\ndrive = disk:1", ":2: drive = disk:1 needs the firmware"},
        {"firmware = exit\ndrive = a writable", ":2: drive = a writable needs the firmware"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(parse_settings_text(cases[i][0]));
        assert_says(parse_problem.text, cases[i][1]);
    }
}

static bool load_with(const char *text)
{
    static const char blanks[4][1];

    fake_reset();
    assert_true(parse_settings_text(text));
    machine.settings = parsed.entries[0];
    sample_floppy(&sample);
    sample_cdrom(&cd);
    poke(&cd, SAMPLE_BOOT_ENTRY + 1, 1, 2);
    sample_disk(&disk);
    fake_add_file("boot.img", sample.bytes, sample.size, sample.size);
    fake_add_file("alias.img", sample.bytes, sample.size, sample.size);
    fake_add_file("downshift.log", disk.bytes, disk.size, disk.size);
    fake_add_file("short.img", disk.bytes, disk.size, disk.size / 2);
    fake_add_file("floppy.iso", cd.bytes, cd.size, cd.size);
    fake_add_file("blank.img", blanks[0], 0, FLOPPY_SIZE);
    fake_add_file("blank.hdd", blanks[1], 0, FLOPPY_SIZE);
    fake_add_file("small.img", blanks[2], 0, 4 * KIB);
    fake_add_file("huge.img", blanks[3], 0, 100 * MIB);
    fake_add_file("a.com", "\xc3", 1, 1);
    return fake_load_named(machine.settings.payload);
}

static void assert_numbers(const char *text, const char *numbers, size_t count)
{
    if (!load_with(text))
        fail_msg("%s", machine.problem.text);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(added[i].number, (uint8_t)numbers[i]);
    assert_int_equal(added[count].kind, DRIVE_ABSENT);
}

TEST(drives_are_numbered_after_the_payloads)
{
#define MIXED "drive=blank.hdd\ndrive=floppy.iso\ndrive=blank.img\ndrive=small.img\n"
    assert_numbers("payload=boot.img\n" MIXED, "\x80\xe0\x01\x81", 4);
    assert_numbers("payload=floppy.iso\n" MIXED, "\x80\xe1\x01\x81", 4);
    assert_numbers("payload=boot.img\nkind=disk\n" MIXED, "\x81\xe0\x00\x82", 4);
    assert_numbers("payload=a.com\n" MIXED, "\x80\xe0\x00\x81", 4);
    assert_int_equal(launch->start.mode, START_REAL);
    assert_int_equal(launch->drives[0].kind, DRIVE_ABSENT);
    assert_numbers(MIXED, "\x80\xe0\x00\x81", 4);
}

TEST(only_its_own_line_makes_a_drive_writable)
{
    assert_true(load_with("payload=boot.img\nwritable=yes\ndrive=blank.img\ndrive=huge.img\n"
                          "drive=small.img writable\ndrive=short.img"));
    assert_true(added[0].read_only && added[1].read_only && !added[2].read_only);
    assert_int_equal(launch->origins[PAYLOAD_SLOTS + 2].full_size, 4 * KIB);
    assert_says(machine.announced,
                "blank.img: 1440 KiB floppy; read-only; drive 01h\n"
                "huge.img: 100 MiB hard disk; too big for RAM, so it is read from the file; "
                "read-only; drive 80h\n"
                "small.img: 1 MiB hard disk; writes go to the file; drive 81h\n"
                "short.img: 1 MiB hard disk, cut short; read-only; drive 82h\n");
    assert_true(load_with("payload=boot.img\ndrive=blank.img writable\ndrive=boot.img"));
    assert_int_equal(launch->drives[0].backing, BACKING_RAM);
    assert_false(launch->drives[0].read_only);
}

TEST(what_cannot_work_is_refused)
{
#define TWO "drive=blank.img\ndrive=blank.img\n"
    static const char *const cases[][2] = {
        {"drive=a.com", "a.com: not a disk image"},
        {"drive=gone.img", "gone.img: no such file"},
        {"drive=floppy.iso writable", "floppy.iso: a CD cannot be written"},
        {"payload=boot.img\n" TWO TWO, "blank.img: a PC has no more than 4 floppies"},
        {"firmware=exit\ndrive=huge.img", "huge.img: its 100 MiB do not fit"},
        {"payload=boot.img\nwritable=yes\ndrive=alias.img",
         "boot.img: it is writable, and also in use as alias.img"},
        {"payload=boot.img\ndrive=alias.img writable", "alias.img: it is writable, and also in"},
        {"drive=small.img writable\ndrive=small.img writable", "small.img: it is writable, and"},
        {"verbose=yes\ndrive=downshift.log", "downshift.log: verbose = yes writes its log there"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(load_with(cases[i][0]));
        assert_says(machine.problem.text, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_is_a_name_and_perhaps_writable),
        cmocka_unit_test(a_wrong_line_is_named),
        FORMAT_TEST(drives_are_numbered_after_the_payloads),
        FORMAT_TEST(only_its_own_line_makes_a_drive_writable),
        FORMAT_TEST(what_cannot_work_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
