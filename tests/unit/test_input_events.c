/* From USB reports and PS/2 bytes to one stream of events. */
#include "expect.h"
#include "hex.h"
#include "resident/input/hid.h"
#include "resident/input/ps2_reports.h"
#include "typed.h"

static struct input_source usb, other;
static struct ps2_reports ps2;
static uint8_t bytes[64];

static int reset(__attribute__((unused)) void **state)
{
    events = (struct input_events){0};
    usb = other = (struct input_source){.events = &events};
    ps2 = (struct ps2_reports){.source = usb};
    return 0;
}

static const char *report(struct input_source *source, const char *text)
{
    hid_take_keyboard(source, bytes, hex_parse(text, bytes));
    return typed();
}

static const char *from_ps2(void (*take)(struct ps2_reports *, uint8_t), const char *text)
{
    for (size_t i = 0, count = hex_parse(text, bytes); i < count; i++)
        take(&ps2, bytes[i]);
    return typed();
}

static void move(struct input_source *source, const char *text)
{
    hid_take_mouse(source, bytes, hex_parse(text, bytes));
}

static void assert_motion(int x, int y, int wheel, int buttons)
{
    struct motion motion = motions_take(&events.motions, INT8_MAX);

    assert_int_equal(motion.x, x);
    assert_int_equal(motion.y, y);
    assert_int_equal(motion.wheel, wheel);
    assert_int_equal(motion.buttons, buttons);
}

TEST(a_report_gives_only_what_changed)
{
    assert_string_equal(report(&usb, "02 00 04 00 00 00 00 00"), "2A 1E");
    assert_string_equal(report(&usb, "02 00 04 00 00 00 00 00"), "");
    assert_string_equal(report(&usb, "02 00 52 04 00 00 00 00"), "E0 48");
    assert_string_equal(report(&usb, "10 00 05 52 00 00 00 00 06"), "9E AA E0 1D 30");
    assert_string_equal(report(&usb, "00 00"), "");
    assert_string_equal(report(&usb, "00 00 00 00 00 00 00 00"), "B0 E0 9D E0 C8");
}

TEST(the_keypad_is_not_the_main_keys_and_both_backslashes_are_one)
{
    assert_string_equal(report(&usb, "00 00 1E 59 28 58 38 54"), "02 4F 1C E0 1C 35 E0 35");
    assert_string_equal(report(&other, "00 00 31 32 65 8B FF E3"), "E0 5B 2B E0 5D 7B");
}

TEST(a_rollover_keeps_the_keys_and_follows_the_modifiers)
{
    report(&usb, "01 00 04 05 00 00 00 00");
    assert_string_equal(report(&usb, "02 00 01 01 01 01 01 01"), "9D 2A");
    assert_string_equal(report(&usb, "02 00 05 00 00 00 00 00"), "9E");
}

TEST(a_key_on_two_keyboards_is_down_until_both_let_go)
{
    assert_string_equal(report(&usb, "02 00 04"), "2A 1E");
    assert_string_equal(report(&other, "02 00 00"), "");
    source_let_go(&usb);
    assert_string_equal(typed(), "9E");
    assert_string_equal(report(&other, "00 00 00"), "AA");
}

TEST(a_real_keyboards_repeats_and_made_up_shifts_are_dropped)
{
    assert_string_equal(from_ps2(ps2_take_key_byte, "1E 1E 1E 9E 9E"), "1E 9E");
    assert_string_equal(from_ps2(ps2_take_key_byte, "36 E0 B6 E0 47 E0 C7 E0 36 B6"),
                        "36 E0 47 E0 C7 B6");
    assert_string_equal(from_ps2(ps2_take_key_byte, "E1 1D 45 E1 9D C5 E0 46 E0 C6"),
                        "E0 45 E0 C5 E0 45 E0 C5");
    assert_string_equal(from_ps2(ps2_take_key_byte, "54 D4"), "E0 37 E0 B7");
    assert_string_equal(from_ps2(ps2_take_key_byte, "1D FF"), "1D 9D");
}

TEST(movements_add_up_and_a_click_keeps_its_place)
{
    move(&usb, "00 64 FF");
    move(&usb, "00 64 FF 01");
    move(&usb, "01 00 00");
    move(&usb, "01 05 00");
    move(&other, "02 00 00");
    source_let_go(&usb);
    assert_motion(127, 2, -1, 0);
    assert_motion(73, 0, 0, 0);
    assert_motion(0, 0, 0, BUTTON_LEFT);
    assert_motion(5, 0, 0, BUTTON_LEFT);
    assert_motion(0, 0, 0, BUTTON_LEFT | BUTTON_RIGHT);
    assert_motion(0, 0, 0, BUTTON_RIGHT);
    assert_int_equal(events.motions.count, 0);
}

TEST(a_real_mouses_packets_are_found_again_after_a_lost_byte)
{
    from_ps2(ps2_take_mouse_byte, "03 00 19 FE 03");
    assert_motion(-2, 3, 0, BUTTON_LEFT);
    ps2.has_wheel = true;
    from_ps2(ps2_take_mouse_byte, "28 01 F0 FF");
    assert_motion(1, -16, -1, 0);
}

TEST(the_lamps_are_in_another_order)
{
    assert_int_equal(hid_lamps(LAMP_NUM), 1);
    assert_int_equal(hid_lamps(LAMP_CAPS), 2);
    assert_int_equal(hid_lamps(LAMP_SCROLL), 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_report_gives_only_what_changed, reset),
        cmocka_unit_test_setup(the_keypad_is_not_the_main_keys_and_both_backslashes_are_one, reset),
        cmocka_unit_test_setup(a_rollover_keeps_the_keys_and_follows_the_modifiers, reset),
        cmocka_unit_test_setup(a_key_on_two_keyboards_is_down_until_both_let_go, reset),
        cmocka_unit_test_setup(a_real_keyboards_repeats_and_made_up_shifts_are_dropped, reset),
        cmocka_unit_test_setup(movements_add_up_and_a_click_keeps_its_place, reset),
        cmocka_unit_test_setup(a_real_mouses_packets_are_found_again_after_a_lost_byte, reset),
        cmocka_unit_test(the_lamps_are_in_another_order),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
