/* From the firmware's keys to set 1 scan codes. */
#include "expect.h"
#include "resident/scancodes.h"

#define VALID       0x80000000
#define RIGHT_SHIFT (VALID | 0x01)
#define LEFT_SHIFT  (VALID | 0x02)
#define LEFT_CTRL   (VALID | 0x08)
#define RIGHT_ALT   (VALID | 0x10)
#define NO_LOCKS    0x80
#define CAPS_LOCK   0x84

static struct scancodes codes;
static bool bios_caps_lock;

static int reset(__attribute__((unused)) void **state)
{
    codes = (struct scancodes){0};
    bios_caps_lock = false;
    return 0;
}

static const char *sent(struct firmware_key key)
{
    static char bytes[SCANCODE_QUEUE + 1];

    scancodes_translate(&codes, &key, bios_caps_lock);
    for (char *next = bytes; (*next = (char)scancodes_next(&codes)); next++)
        continue;
    return bytes;
}

#define assert_sends(expected, ...) \
    assert_string_equal(sent((struct firmware_key){__VA_ARGS__}), expected)

TEST(plain_and_special_keys)
{
    assert_sends("\x1e\x9e", .character = 'a');
    assert_sends("\x1c\x9c", .character = '\r');
    assert_sends("\x0e\x8e", .character = '\b');
    assert_sends("\x39\xb9", .character = ' ');
    assert_sends("\x2b\xab", .character = '\\');
    assert_sends("\xe0\x48\xe0\xc8", .scan_code = 0x01);
    assert_sends("\x44\xc4", .scan_code = 0x14);
    assert_sends("\x58\xd8", .scan_code = 0x16);
    assert_sends("\x01\x81", .scan_code = 0x17);
    assert_sends("", .scan_code = 0x80);
    assert_sends("", .character = 0x0441);
}

TEST(a_shift_that_the_firmware_hid_is_put_back_and_let_go)
{
    assert_sends("\x2a\x02\x82", .character = '!', .shift_state = VALID);
    assert_sends("\x35\xb5", .character = '?', .shift_state = VALID);
    assert_sends("\xaa", .shift_state = VALID);
    assert_sends("\x36", .shift_state = RIGHT_SHIFT);
    assert_sends("\x1e\x9e", .character = 'A', .shift_state = VALID);
    assert_sends("\xb6\x1e\x9e", .character = 'a', .shift_state = VALID);
    assert_sends("\x2a\x0f\x8f", .character = '\t', .shift_state = LEFT_SHIFT);
}

TEST(control_and_alt_in_either_of_the_firmwares_spellings)
{
    assert_sends("\x1d\x2e\xae", .character = 'c', .shift_state = LEFT_CTRL);
    assert_sends("\x9d", 0);
    assert_sends("\x1d\x2e\xae", .character = 3);
    assert_sends("\x9d\xe0\x38\x2d\xad", .character = 'x', .shift_state = RIGHT_ALT);
}

TEST(a_letter_keeps_its_case_whatever_the_bios_thinks_of_caps_lock)
{
    assert_sends("", .toggle_state = NO_LOCKS);
    assert_sends("\x3a\xba\x1e\x9e", .character = 'A', .toggle_state = CAPS_LOCK);
    bios_caps_lock = true;
    assert_sends("\x02\x82", .character = '1', .toggle_state = CAPS_LOCK);
    assert_sends("\x2a\x1e\x9e", .character = 'a', .toggle_state = CAPS_LOCK);
}

TEST(everything_changing_at_once_fits_the_queue)
{
    assert_sends("", .toggle_state = NO_LOCKS);
    assert_int_equal(strlen(sent((struct firmware_key){0x01, 0, UINT32_MAX, UINT8_MAX})), 18);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(plain_and_special_keys, reset),
        cmocka_unit_test_setup(a_shift_that_the_firmware_hid_is_put_back_and_let_go, reset),
        cmocka_unit_test_setup(control_and_alt_in_either_of_the_firmwares_spellings, reset),
        cmocka_unit_test_setup(a_letter_keeps_its_case_whatever_the_bios_thinks_of_caps_lock,
                               reset),
        cmocka_unit_test_setup(everything_changing_at_once_fits_the_queue, reset),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
