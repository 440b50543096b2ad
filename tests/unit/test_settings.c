/* downshift.ini: what it means, and what is said about mistakes. */
#include <stdio.h>

#include "expect.h"
#include "loader/settings/accents.h"
#include "loader/settings/encoding.h"
#include "loader/settings/line.h"
#include "loader/settings/path.h"
#include "parse_settings.h"
#include "text/bytes.h"

static const struct settings *const first = &parsed.entries[0];

static void assert_parses(const char *text)
{
    if (!parse_settings_text(text))
        fail_msg("%s", parse_problem.text);
}

static void assert_refused(const char *text, const char *message)
{
    assert_false(parse_settings_text(text));
    assert_says(parse_problem.text, message);
}

TEST(nothing_means_the_tour)
{
    assert_parses("");
    assert_int_equal(parsed.entry_count, 1);
    assert_int_equal(first->payload_source, PAYLOAD_TOUR);
    assert_int_equal(first->on_exit, EXIT_WAIT);
    assert_false(first->writable || first->verbose || first->quarter_turns);
}

TEST(every_key_lands_in_its_field)
{
    assert_parses(
        "payload=Disk:0x10\nkind=cdrom\nargs=a\ninitrd=b\nmodule=c\nmodule=d\n"
        "on_exit=reboot\nserial=0x2F8 , 9600\ndisplay=framebuffer\nfirmware=keep\nrom=No\n"
        "rotate=270\n"
        "clock=HPET\nscreen=2\npainter=first\nassist=ON\nwritable=on\nverbose=yes\nverbose=0\x1a");
    assert_int_equal(first->payload_source, PAYLOAD_DISK_NUMBER);
    assert_int_equal(first->disk_number, 16);
    assert_int_equal(first->kind, KIND_CDROM);
    assert_string_equal(first->args, "a");
    assert_string_equal(first->initrd, "b");
    assert_int_equal(first->module_count, 2);
    assert_string_equal(first->modules[1], "d");
    assert_int_equal(first->on_exit, EXIT_REBOOT);
    assert_int_equal(first->serial_choice, SERIAL_PORT);
    assert_int_equal(first->serial_port, 0x2f8);
    assert_int_equal(first->serial_rate, 9600);
    assert_int_equal(first->display, DISPLAY_CHOICE_FRAMEBUFFER);
    assert_int_equal(first->firmware, FIRMWARE_KEEP);
    assert_int_equal(first->assist, ASSIST_YES);
    assert_int_equal(first->rom, ROM_NO);
    assert_int_equal(first->clock, CLOCK_CHOICE_HPET);
    assert_int_equal(first->screen.how, PICK_NUMBER);
    assert_int_equal(first->screen.number, 2);
    assert_int_equal(first->painter.how, PICK_FIRST);
    assert_int_equal(first->quarter_turns, 3);
    assert_true(first->writable && !first->verbose);
}

TEST(quotes_and_comments)
{
    static const char *const cases[][2] = {
        {"args = a b ; note", "a b"},
        {"args = a;b#c # f\374r Windows", "a;b#c"},
        {"args = ; note", ""},
        {"args=#1", "#1"},
        {"args = \" a ; b \" ; note", " a ; b "},
        {"args = 'it''s'", "it's"},
        {"args = it's ; it's", "it's"},
        {"args = x=\"a ; b\" y ; note", "x=\"a ; b\" y"},
        {"args = \"a\" \"b\"", "\"a\" \"b\""},
        {"args\u00a0=\u00a0\u201ca b\u201d\u00a0", "a b"},
        {"args = voil\u00e0", "voil\u00e0"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_parses(cases[i][0]);
        assert_string_equal(first->args, cases[i][1]);
    }
}

TEST(entries_inherit_what_stands_above_them)
{
    assert_parses("default = dos [b]\ntimeout = 3\nverbose = yes\nmodule = common\n"
                  "[ One ]\nmodule = own\n[DOS [B]] ; note\nverbose = no\n");
    assert_int_equal(parsed.entry_count, 2);
    assert_int_equal(parsed.default_entry, 1);
    assert_int_equal(parsed.timeout, 3);
    assert_string_equal(first->title, "One");
    assert_true(first[0].verbose && !first[1].verbose);
    assert_int_equal(first[0].module_count + first[1].module_count, 2);
    assert_string_equal(first[0].modules[0], "own");
    assert_string_equal(first[1].modules[0], "common");
    assert_parses("default = 2\ntimeout = never\n[a]\n[b]");
    assert_int_equal(parsed.default_entry, 1);
    assert_int_equal(parsed.timeout, TIMEOUT_NEVER);
}

TEST(a_mistake_gives_the_line_and_the_nearest_word)
{
    static const char *const cases[][2] = {
        {"\r\n\r\npaylaod = a", "s.ini:3: unknown key \"paylaod\"; did you mean \"payload\"?"},
        {"\r\ron-exit = wait", "s.ini:3: unknown key \"on-exit\"; did you mean \"on_exit\"?"},
        {"display = frame", "s.ini:1: display cannot be \"frame\"; did you mean \"framebuffer\"?"},
        {"verbose = yse", "did you mean \"yes\"?"},
        {"kind =", "kind has no value; it takes auto, com, bootsector"},
        {"serial = of", "did you mean \"off\"?"},
        {"painter = frist", "did you mean \"first\", or a number up to 254?"},
        {"rotate = -90", "rotate cannot be \"-90\"; it takes 0, 90, 180 or 270, in degrees"},
        {"rotate = 360", "rotate cannot be \"360\""},
        {"rotate =", "it takes 0, 90, 180 or 270"},
        {"display = vga\nrotate = 90\npayload = a", "s.ini:2: rotate needs a framebuffer; remove"},
        {"screen = 255", "screen cannot be \"255\""},
        {"serial = 0x20", "serial cannot be"},
        {"serial = 0x3f8,9601", "the rate must divide 115200"},
        {"serial = 0x3f8,48", "and be 50 or more"},
        {"serial = 0x3f8,0", "the rate must divide 115200"},
        {"payload = disk:slef", "did you mean \"disk:self\""},
        {"payload = disk:id=", "\"disk:id=\" and a serial number"},
        {"drive = disk:id= writable", "disk:id=TEXT"},
        {"payload = disk:id=1\nfirmware = exit", "needs the firmware"},
        {"payload dos.img", "has no ="},
        {"payload = \"dos.img", "closing \" is missing"},
        {"payload = m\374nchen.img", "save the text as UTF-8"},
        {"args = \033[2J", "control character 1Bh"},
        {"[DOS", "must end with ]"},
        {"[a]\n[A]", "s.ini:2: a second entry is named [A]"},
        {"[a]\ntimeout = 1", "s.ini:2: timeout belongs in downshift.ini, above the first [entry]"},
        {"timeout = 4294967297", "timeout cannot be"},
        {"\ndefault = Memtst\n[DOS]\n[Memtest]",
         "s.ini:2: default cannot be \"Memtst\"; did you mean \"Memtest\"?"},
        {"default = 0\n[a]", "default cannot be"},
        {"firmware = exit\n[a]\nwritable = yes\n[b]", "s.ini:3: writable = yes needs the firmware"},
        {"payload = disk:self\nfirmware = exit\n\n",
         "s.ini:2: payload = disk:self needs the firmware"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
    assert_false(parse_settings("args=a\n\0b", 9));
    assert_says(parse_problem.text, "s.ini:2: a zero byte");
}

static const char *numbered_lines(const char *before, const char *after, int count)
{
    static char text[4096];

    for (int i = 0, length = 0; i < count; i++)
        length += sprintf(text + length, "%s%d%s\n", before, i, after);
    return text;
}

TEST(the_limits_are_exact)
{
    static char text[MAX_SETTINGS_SIZE + 2];

    assert_parses(memset(text, ';', MAX_LINE_LENGTH));
    assert_refused(memset(text, ';', MAX_LINE_LENGTH + 1), "s.ini:1: the line is longer than 4096");
    assert_parses(memset(text, '\n', MAX_SETTINGS_SIZE));
    assert_refused(memset(text, '\n', MAX_SETTINGS_SIZE + 1), "larger than 256 KiB");
    assert_parses(numbered_lines("[", "]", MAX_ENTRIES));
    assert_refused(numbered_lines("[", "]", MAX_ENTRIES + 1), "s.ini:101: more than 100 entries");
    assert_parses(numbered_lines("module=", "", MAX_MODULES));
    assert_refused(numbered_lines("module=", "", MAX_MODULES + 1),
                   "s.ini:33: more than 32 modules");
}

TEST(paths_take_either_slash)
{
    static const char *const cases[][2] = {
        {"dos.img", "/EFI/BOOT/dos.img"},
        {".\\my images//a.img", "/EFI/BOOT/my images/a.img"},
        {"..\\../a", "/a"},
        {"\\images\\..a", "/images/..a"},
        {"../../../a", NULL},
        {"C:\\dos.img", NULL},
    };
    char resolved[PATH_ROOM];

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bool good =
            path_resolve(resolved, "/\\EFI\\BOOT/\\BOOTX64.EFI/..", cases[i][0], &parse_problem);

        assert_int_equal(good, cases[i][1] != NULL);
        if (cases[i][1])
            assert_string_equal(resolved, cases[i][1]);
    }
}

TEST(separate_accents_are_joined)
{
    char name[] = "\u0308Gru\u0308n \u0438\u0306 z\u030c q\u0301";

    assert_true(accents_join(name));
    assert_string_equal(name, "\u0308Gr\u00fcn \u0439 \u017e q\u0301");
    assert_false(accents_join(name));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_means_the_tour),
        cmocka_unit_test(every_key_lands_in_its_field),
        cmocka_unit_test(quotes_and_comments),
        cmocka_unit_test(entries_inherit_what_stands_above_them),
        cmocka_unit_test(a_mistake_gives_the_line_and_the_nearest_word),
        cmocka_unit_test(the_limits_are_exact),
        cmocka_unit_test(paths_take_either_slash),
        cmocka_unit_test(separate_accents_are_joined),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
