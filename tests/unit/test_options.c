/* Load options, and the menu that they can skip. */
#include <uchar.h>

#include "expect.h"
#include "loader/settings/choice.h"
#include "loader/settings/options.h"

static char text[OPTIONS_ROOM];
static struct settings settings;
static struct problem problem;

static bool take(const void *data, size_t size, bool from_shell)
{
    settings_reset(&settings);
    return options_decode(data, size, from_shell, text, &problem) &&
           options_apply(text, &settings, &problem);
}

#define FROM_SHELL(literal) take(literal, sizeof(literal), true)
#define FROM_OTHER(literal) take(literal, sizeof(literal), false)

TEST(the_loaders_own_name_is_skipped)
{
    assert_true(FROM_SHELL(u"downshift \"my d\u00f6s.img\"  Verbose=on args=\"a b\""));
    assert_string_equal(settings.payload, "my d\u00f6s.img");
    assert_string_equal(settings.args, "a b");
    assert_true(settings.verbose);
    assert_true(FROM_OTHER(u"\\EFI\\BOOT\\BOOTX64.EFI dos.img"));
    assert_string_equal(settings.payload, "dos.img");
    assert_true(FROM_SHELL(u"fs0:\\downshift.efi"));
    assert_int_equal(settings.payload_source, PAYLOAD_TOUR);
}

TEST(two_dashes_start_the_payloads_arguments)
{
    assert_true(FROM_OTHER(u"vmlinuz initrd=rd -- quiet init=\"a b\""));
    assert_string_equal(settings.payload, "vmlinuz");
    assert_string_equal(settings.initrd, "rd");
    assert_string_equal(settings.args, "quiet init=\"a b\"");
}

TEST(a_terminator_is_optional)
{
    assert_true(take(u"dos.imgXX", 14, false));
    assert_string_equal(settings.payload, "dos.img");
}

TEST(binary_data_is_ignored)
{
    uint64_t seed = 3;

    /* What EDK II, Windows and AMI put in their boot entries. */
    assert_true(FROM_OTHER("\x4e\xac\x08\x81\x11\x9f\x59\x4d\x85\x0e\xe2\x1a\x52\x2c\x59\xb2") &&
                !*text);
    assert_true(FROM_OTHER("WINDOWS\0\1\0\0\0\x88\0\0\0x\0\0\0B\0C\0D\0") && !*text);
    assert_true(FROM_OTHER("\0\0BO") && !*text);
    assert_true(take(NULL, 16, false) && !*text);
    for (int round = 0; round < 10000; round++) {
        uint8_t data[32];

        for (size_t i = 0; i < sizeof(data); i++)
            data[i] = random_below(&seed, 256);
        assert_true(take(data, random_below(&seed, sizeof(data)), false) && !*text);
    }
}

TEST(mistakes_are_named)
{
    static char16_t too_long[MAX_LINE_LENGTH + 1];

    assert_false(FROM_OTHER(u"dos.img verbos=yes"));
    assert_string_equal(problem.text,
                        "load options: unknown key \"verbos\"; did you mean \"verbose\"?");
    assert_false(FROM_OTHER(u"my dos.img"));
    assert_says(problem.text, "\"dos.img\" has no =");
    assert_false(FROM_OTHER(u"disk:1 firmware=exit"));
    assert_false(FROM_OTHER(u"disk:id=A1 firmware=exit"));
    assert_says(problem.text, "payload = disk:id=A1 needs");
    for (size_t i = 0; i <= MAX_LINE_LENGTH; i++)
        too_long[i] = 'a';
    assert_true(take(too_long, sizeof(too_long) - 2, false));
    assert_false(FROM_OTHER(too_long));
    assert_says(problem.text, "longer than 4096");
}

/* Digits, u and d for the arrows, e for Enter, a dot for a second. Returns 0 if still waiting. */
static size_t chosen_after(size_t count, uint32_t timeout, const char *events)
{
    static struct menu menu = {.default_entry = 0};
    static const char letters[] = ".udfle?0123456789";

    menu.entry_count = count;
    menu.timeout = timeout;

    struct choice choice = choice_begin(&menu);
    for (; *events && !choice.made; events++)
        choice_advance(&choice, strchr(letters, *events) - letters);
    return choice.made ? choice.entry + 1 : 0;
}

TEST(the_menu_takes_arrows_digits_and_time)
{
    assert_int_equal(chosen_after(1, TIMEOUT_NEVER, ""), 1);
    assert_int_equal(chosen_after(3, 0, "2"), 1);
    assert_int_equal(chosen_after(3, 2, "."), 0);
    assert_int_equal(chosen_after(3, 2, ".."), 1);
    assert_int_equal(chosen_after(3, 2, "?..."), 0);
    assert_int_equal(chosen_after(3, 2, "ue"), 3);
    assert_int_equal(chosen_after(3, 2, "ldde"), 2);
    assert_int_equal(chosen_after(3, 2, "042"), 2);
    assert_int_equal(chosen_after(12, 2, "1"), 0);
    assert_int_equal(chosen_after(12, 2, "1.2"), 12);
    assert_int_equal(chosen_after(12, 2, "1e"), 1);
    assert_int_equal(chosen_after(12, 2, "2"), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_loaders_own_name_is_skipped),
        cmocka_unit_test(two_dashes_start_the_payloads_arguments),
        cmocka_unit_test(a_terminator_is_optional),
        cmocka_unit_test(binary_data_is_ignored),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(the_menu_takes_arrows_digits_and_time),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
