/* The mouse, by the PS/2 mouse's reference and the IntelliMouse's extensions. */
#include "expect.h"
#include "ps2_bench.h"

static const char *move(int x, int y, int wheel, int buttons)
{
    ps2_mouse_take(&chip.mouse, &(struct motions){{{x, y, wheel, buttons}}, .count = 1});
    return heard();
}

TEST(the_status_shows_each_setting_and_a_reset_undoes_them)
{
    assert_string_equal(to_mouse("FF F2 E9"), "FA AA 00 FA 00 FA 00 02 64");
    move(0, 0, 0, BUTTON_LEFT);
    to_mouse("E7 E8 03 F3 28 F0 F4");
    assert_string_equal(to_mouse("E9"), "FA 74 03 28");
    assert_string_equal(to_mouse("E8 04 F3 00 01"), "FA FE FA FE FE");
    assert_string_equal(to_mouse("F6 E9"), "FA FA 04 02 64");
}

TEST(it_streams_only_when_enabled_and_forgets_what_came_before)
{
    assert_string_equal(move(5, 5, 0, 0), "");
    assert_string_equal(to_mouse("F4"), "FA");
    assert_string_equal(move(-1, 2, 0, BUTTON_RIGHT), "1A FF 02");
    assert_string_equal(to_mouse("FE"), "1A FF 02");
    assert_string_equal(move(0, 0, 1, BUTTON_RIGHT | 0x08), "");
    assert_string_equal(move(200, -130, 0, 0), "28 7F 81 28 49 FD");
}

TEST(packets_come_no_faster_than_the_sample_rate)
{
    to_mouse("F3 0A F4");
    assert_string_equal(move(1, 0, 0, 0), "08 01 00");
    assert_string_equal(move(1, 0, 0, 0), "");
    assert_string_equal(move(1, 0, 0, 0), "08 02 00");
}

TEST(scaling_is_for_the_stream_and_not_for_a_read)
{
    to_mouse("E7 F4");
    assert_string_equal(move(2, -4, 0, 0), "28 01 FA");
    assert_string_equal(move(5, -127, 0, 0), "28 09 02");
    to_mouse("F0");
    assert_string_equal(move(5, 0, 0, 0), "");
    assert_string_equal(to_mouse("EB EB"), "FA 08 05 00 FA 08 00 00");
}

TEST(three_rates_bring_the_wheel_and_three_more_the_side_buttons)
{
    to_mouse("F3 C8 F3 64 F3 50 F4");
    assert_string_equal(to_mouse("F2"), "FA 03");
    assert_string_equal(move(0, 0, -1, 0x08), "08 00 00 FF");
    to_mouse("F3 C8 F3 C8 F3 50");
    assert_string_equal(to_mouse("F2"), "FA 04");
    assert_string_equal(move(0, 0, -9, 0x14), "0C 00 00 29 0C 00 00 2E");
    assert_string_equal(to_mouse("FF"), "FA AA 00");
}

TEST(wrapped_it_echoes_all_but_two_commands)
{
    assert_string_equal(to_mouse("EE 12 F4 FE EC F2"), "FA 12 F4 FE FA FA 00");
    assert_string_equal(to_mouse("EE FF F2"), "FA FA AA 00 FA 00");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_status_shows_each_setting_and_a_reset_undoes_them, fresh_chip),
        cmocka_unit_test_setup(it_streams_only_when_enabled_and_forgets_what_came_before,
                               fresh_chip),
        cmocka_unit_test_setup(packets_come_no_faster_than_the_sample_rate, fresh_chip),
        cmocka_unit_test_setup(scaling_is_for_the_stream_and_not_for_a_read, fresh_chip),
        cmocka_unit_test_setup(three_rates_bring_the_wheel_and_three_more_the_side_buttons,
                               fresh_chip),
        cmocka_unit_test_setup(wrapped_it_echoes_all_but_two_commands, fresh_chip),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
