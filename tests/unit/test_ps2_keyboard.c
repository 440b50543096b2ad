/* The keyboard, by IBM's reference for the 101- and 102-key keyboards. */
#include <hw/ps2.h>
#include <stdio.h>

#include "expect.h"
#include "ps2_bench.h"

#define KEY_A  0x1e
#define KEY_F7 0x41
#define KEY_UP GREY(0x48)

static void change(uint8_t key, bool down)
{
    ps2_keyboard_take(&chip.keyboard, (struct key_event){key, down}, now);
}

static const char *tap(uint8_t key)
{
    change(key, true);
    change(key, false);
    return heard();
}

static const char *chord(uint8_t modifier, uint8_t key)
{
    change(modifier, true);
    change(key, true);
    change(modifier, false);
    change(key, false);
    return heard();
}

static unsigned repeats_within(unsigned milliseconds)
{
    unsigned count = 0;

    for (uint64_t end = now + milliseconds * MILLISECOND; now < end; now += MILLISECOND) {
        scanner_repeat(&chip.keyboard.scanner, now);
        count += ps2_keyboard_send(&chip.keyboard) != NO_BYTE;
    }
    return count;
}

TEST(its_answers_are_translated_like_its_keys)
{
    assert_string_equal(to_keyboard("F2 F0 00"), "FA AB 41 FA FA 41");
    to_controller("60 05");
    assert_string_equal(to_keyboard("F2 F0 00"), "FA AB 83 FA FA 02");
    assert_string_equal(to_keyboard("FF EE FE EF FE F7"), "FA AA EE EE FE EE FA");
    assert_string_equal(to_keyboard("F0 03"), "FA FE");
}

TEST(the_lamps_take_an_argument_unless_a_command_comes)
{
    assert_string_equal(to_keyboard("ED 06"), "FA FA");
    assert_string_equal(to_keyboard("ED EE"), "FA EE");
    assert_int_equal(chip.keyboard.lamps, LAMP_NUM | LAMP_CAPS);
}

TEST(keys_in_set_2_and_set_1)
{
    to_controller("60 05");
    assert_string_equal(tap(KEY_A), "1C F0 1C");
    assert_string_equal(tap(KEY_F7), "83 F0 83");
    assert_string_equal(tap(KEY_UP), "E0 75 E0 F0 75");
    assert_string_equal(tap(KEY_PAUSE), "E1 14 77 E1 F0 14 F0 77");
    assert_string_equal(tap(KEY_PRINT_SCREEN), "E0 12 E0 7C E0 F0 7C E0 F0 12");
    assert_string_equal(chord(KEY_LEFT_ALT, KEY_PRINT_SCREEN), "11 84 F0 11 F0 84");
    to_keyboard("F0 01");
    assert_string_equal(tap(KEY_UP), "E0 48 E0 C8");
    assert_string_equal(tap(KEY_PAUSE), "E1 1D 45 E1 9D C5");
    assert_string_equal(chord(KEY_LEFT_CONTROL, KEY_PAUSE), "1D E0 46 E0 C6 9D");
    assert_string_equal(chord(KEY_RIGHT_SHIFT, KEY_PRINT_SCREEN), "36 E0 37 B6 E0 B7");
}

TEST(translation_gives_set_1_for_every_key)
{
    for (uint8_t key = 1; key < 0x60; key++) {
        char expected[sizeof("00 00")];

        snprintf(expected, sizeof(expected), "%02X %02X", key, key | SCANCODE_RELEASED);
        assert_string_equal(tap(key), expected);
    }
}

TEST(the_last_key_repeats_at_the_rate_that_is_set)
{
    change(KEY_A, true);
    assert_int_equal(repeats_within(500), 1);
    assert_int_equal(repeats_within(10000), 110); /* 10.9 a second, and the first at once */
    to_keyboard("F3 00");
    change(KEY_SPACE, true);
    change(KEY_A, false);
    assert_int_equal(repeats_within(250), 3);
    assert_int_equal(repeats_within(10000), 300);
    to_keyboard("F3 7F");
    change(KEY_A, true);
    assert_int_equal(repeats_within(1000), 1);
    assert_int_equal(repeats_within(10000), 20);
    change(KEY_A, false);
    assert_int_equal(repeats_within(5000), 2); /* F0 1C; the space bar does not take over */
}

TEST(repeats_do_not_pile_up)
{
    change(KEY_A, true);
    heard();
    for (int i = 0; i < 100; i++)
        scanner_repeat(&chip.keyboard.scanner, now += 1000 * MILLISECOND);
    change(KEY_A, false);
    assert_string_equal(heard(), "1E 9E");
}

TEST(disabled_it_misses_presses_but_no_release)
{
    change(KEY_A, true);
    heard();
    assert_string_equal(to_keyboard("F5"), "FA");
    change(KEY_A, false);
    assert_string_equal(tap(KEY_UP), "");
    assert_string_equal(to_keyboard("F4"), "FA 9E");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(its_answers_are_translated_like_its_keys, fresh_chip),
        cmocka_unit_test_setup(the_lamps_take_an_argument_unless_a_command_comes, fresh_chip),
        cmocka_unit_test_setup(keys_in_set_2_and_set_1, fresh_chip),
        cmocka_unit_test_setup(translation_gives_set_1_for_every_key, fresh_chip),
        cmocka_unit_test_setup(the_last_key_repeats_at_the_rate_that_is_set, fresh_chip),
        cmocka_unit_test_setup(repeats_do_not_pile_up, fresh_chip),
        cmocka_unit_test_setup(disabled_it_misses_presses_but_no_release, fresh_chip),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
