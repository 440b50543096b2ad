/* From the firmware's keystrokes and pointers to events. */
#include "expect.h"
#include "resident/input/pointers.h"
#include "resident/input/text_keys.h"
#include "typed.h"

#define VALID       0x80000000
#define RIGHT_SHIFT (VALID | 0x01)
#define LEFT_SHIFT  (VALID | 0x02)
#define LEFT_CTRL   (VALID | 0x08)
#define RIGHT_ALT   (VALID | 0x10)
#define NO_LOCKS    0x80
#define CAPS_LOCK   0x84

static struct text_keys text;
static bool bios_caps_lock;

static int reset(__attribute__((unused)) void **state)
{
    events = (struct input_events){0};
    text = (struct text_keys){.source.events = &events};
    bios_caps_lock = false;
    return 0;
}

static const char *sent(struct firmware_key key)
{
    text_keys_take(&text, &key, bios_caps_lock, 0);
    text_keys_wait(&text, TEXT_KEY_MICROSECONDS);
    return typed();
}

#define assert_sends(expected, ...) \
    assert_string_equal(sent((struct firmware_key){__VA_ARGS__}), expected)

TEST(plain_and_special_keys)
{
    assert_sends("1E 9E", .character = 'a');
    assert_sends("1C 9C", .character = '\r');
    assert_sends("0E 8E", .character = '\b');
    assert_sends("39 B9", .character = ' ');
    assert_sends("2B AB", .character = '\\');
    assert_sends("E0 48 E0 C8", .scan_code = 0x01);
    assert_sends("44 C4", .scan_code = 0x14);
    assert_sends("58 D8", .scan_code = 0x16);
    assert_sends("01 81", .scan_code = 0x17);
    assert_sends("", .scan_code = 0x80);
    assert_sends("", .character = 0x0441);
}

TEST(a_shift_that_the_firmware_hid_is_put_back_and_let_go)
{
    assert_sends("2A 02 82", .character = '!', .shift_state = VALID);
    assert_sends("35 B5", .character = '?', .shift_state = VALID);
    assert_sends("AA", .shift_state = VALID);
    assert_sends("36", .shift_state = RIGHT_SHIFT);
    assert_sends("1E 9E", .character = 'A', .shift_state = VALID);
    assert_sends("B6 1E 9E", .character = 'a', .shift_state = VALID);
    assert_sends("2A 0F 8F", .character = '\t', .shift_state = LEFT_SHIFT);
}

TEST(control_and_alt_in_either_of_the_firmwares_spellings)
{
    assert_sends("1D 2E AE", .character = 'c', .shift_state = LEFT_CTRL);
    assert_sends("9D", 0);
    assert_sends("1D 2E AE", .character = 3);
    assert_sends("9D E0 38 2D AD", .character = 'x', .shift_state = RIGHT_ALT);
}

TEST(a_letter_keeps_its_case_whatever_the_bios_thinks_of_caps_lock)
{
    assert_sends("", .toggle_state = NO_LOCKS);
    assert_sends("3A BA 1E 9E", .character = 'A', .toggle_state = CAPS_LOCK);
    bios_caps_lock = true;
    assert_sends("02 82", .character = '1', .toggle_state = CAPS_LOCK);
    assert_sends("2A 1E 9E", .character = 'a', .toggle_state = CAPS_LOCK);
}

TEST(a_key_is_held_for_a_while_or_until_the_next)
{
    const uint32_t start = UINT32_MAX - 5;

    text_keys_take(&text, &(struct firmware_key){.character = 'a'}, false, start);
    text_keys_wait(&text, start + TEXT_KEY_MICROSECONDS - 1);
    assert_string_equal(typed(), "1E");
    text_keys_take(&text, &(struct firmware_key){.character = 'a'}, false, start);
    assert_string_equal(typed(), "9E 1E");
    text_keys_wait(&text, start + TEXT_KEY_MICROSECONDS);
    assert_string_equal(typed(), "9E");
}

TEST(slow_movement_adds_up_and_odd_pointers_do_no_harm)
{
    int64_t rest = 0;
    int total = 0;

    for (int i = 0; i < 100; i++)
        total += counts_of_distance(-1, 80, &rest);
    assert_int_equal(total, -10);
    assert_int_equal(counts_of_distance(5, 0, &rest), 0);
    assert_int_equal(counts_of_distance(INT32_MIN, 1, &rest), -INT16_MAX);
    assert_int_equal(counts_of_place(300, 100, 500), COUNTS_PER_SURFACE / 2);
    assert_int_equal(counts_of_place(900, 100, 500), COUNTS_PER_SURFACE);
    assert_int_equal(counts_of_place(7, 0, 0), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(plain_and_special_keys, reset),
        cmocka_unit_test_setup(a_shift_that_the_firmware_hid_is_put_back_and_let_go, reset),
        cmocka_unit_test_setup(control_and_alt_in_either_of_the_firmwares_spellings, reset),
        cmocka_unit_test_setup(a_letter_keeps_its_case_whatever_the_bios_thinks_of_caps_lock,
                               reset),
        cmocka_unit_test_setup(a_key_is_held_for_a_while_or_until_the_next, reset),
        cmocka_unit_test(slow_movement_adds_up_and_odd_pointers_do_no_harm),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
