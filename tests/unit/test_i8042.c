/* The controller, by "Keyboard and Auxiliary Device Controller" in the PS/2's manual. */
#include <hw/ps2.h>

#include "exercise_input.h"
#include "expect.h"
#include "port_abuse.h"
#include "ps2_bench.h"

static uint8_t status(void)
{
    i8042_run(&chip, now);
    return i8042_read(&chip, PS2_STATUS, now);
}

static uint8_t data(void)
{
    i8042_run(&chip, now);
    return i8042_read(&chip, PS2_DATA, now);
}

static void press(uint8_t key)
{
    ps2_keyboard_take(&chip.keyboard, (struct key_event){key, true}, now);
}

TEST(the_tests_pass_and_the_ram_keeps_what_is_written)
{
    assert_int_equal(status(), 0x14);
    assert_string_equal(to_controller("AA"), "55");
    assert_int_equal(status(), 0x1c);
    assert_string_equal(to_controller("AB"), "00");
    assert_string_equal(to_controller("A9"), "00");
    assert_string_equal(to_controller("A4"), "F1");
    assert_string_equal(to_controller("20"), "65");
    to_controller("7F 5A");
    to_controller("60 00");
    assert_int_equal(status(), 0x10);
    assert_string_equal(to_controller("3F"), "5A");
}

TEST(each_side_has_its_irq_and_its_switch_for_it)
{
    i8042_write(&chip, PS2_COMMAND, PS2_FAKE_MOUSE);
    i8042_write(&chip, PS2_DATA, 0x5a);
    assert_int_equal(status(), 0x35);
    assert_false(i8042_requests(&chip, true) || i8042_requests(&chip, false));
    i8042_write(&chip, PS2_COMMAND, PS2_WRITE_CONFIG);
    i8042_write(&chip, PS2_DATA, 0x47);
    assert_true(i8042_requests(&chip, true) && !i8042_requests(&chip, false));
    assert_int_equal(data(), 0x5a);
    assert_false(i8042_requests(&chip, true));

    press(0x1e);
    assert_int_equal(status(), 0x15);
    assert_true(i8042_requests(&chip, false) && !i8042_requests(&chip, true));
    assert_string_equal(heard(), "1E");
    assert_string_equal(to_controller("D2 1C"), "1C");
}

TEST(a_second_read_gets_the_same_byte_until_the_next_has_come_over_the_line)
{
    press(GREY(0x48));
    assert_int_equal(data(), 0xe0);
    assert_int_equal(i8042_due(&chip), I8042_BYTE_TIME);
    now = I8042_BYTE_TIME - 1;
    assert_int_equal(status() & PS2_OUTPUT_FULL, 0);
    assert_int_equal(data(), 0xe0);
    now++;
    assert_int_equal(data(), 0x48);
    assert_true(i8042_due(&chip) == NEVER);
}

TEST(held_keys_and_movements_wait_but_answers_do_not)
{
    to_mouse("F4");
    chip.keys_held_until = now + 70 * MILLISECOND;
    press(0x1e);
    ps2_mouse_take(&chip.mouse, &(struct motions){.queue[0].x = 1, .count = 1});
    assert_string_equal(to_keyboard("EE"), "EE");
    assert_string_equal(heard(), "1E 08 01 00");
}

TEST(a_disabled_line_keeps_its_bytes_and_an_answer_waits_behind_a_key)
{
    to_controller("AD");
    press(0x1e);
    assert_string_equal(to_controller("20"), "75");
    i8042_write(&chip, PS2_COMMAND, PS2_ENABLE_KEYBOARD);
    status();
    assert_string_equal(to_controller("AA"), "1E 55");
    to_controller("AD");
    assert_string_equal(to_keyboard("F4"), "FA");
}

TEST(the_output_port_has_a20_and_the_reset_line)
{
    assert_string_equal(to_controller("D0"), "CF");
    to_controller("D1 DD");
    assert_string_equal(to_controller("D0"), "CD");
    to_controller("DF");
    to_controller("FD");
    to_controller("FF");
    assert_int_equal(chip.output_port & 3, PS2_OUTPUT_A20 | PS2_OUTPUT_RUNS);
    to_controller("D1");
    to_controller("AE"); /* a new command ends the wait for an argument */
    assert_string_equal(to_keyboard("EE"), "EE");
    to_controller("FE");
    assert_int_equal(chip.output_port & 3, PS2_OUTPUT_A20);
}

TEST(no_input_leaves_a_buffer_or_a_key_stuck)
{
    abuse_at_random(exercise_input, 450);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_tests_pass_and_the_ram_keeps_what_is_written, fresh_chip),
        cmocka_unit_test_setup(each_side_has_its_irq_and_its_switch_for_it, fresh_chip),
        cmocka_unit_test_setup(
            a_second_read_gets_the_same_byte_until_the_next_has_come_over_the_line, fresh_chip),
        cmocka_unit_test_setup(held_keys_and_movements_wait_but_answers_do_not, fresh_chip),
        cmocka_unit_test_setup(a_disabled_line_keeps_its_bytes_and_an_answer_waits_behind_a_key,
                               fresh_chip),
        cmocka_unit_test_setup(the_output_port_has_a20_and_the_reset_line, fresh_chip),
        cmocka_unit_test(no_input_leaves_a_buffer_or_a_key_stuck),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
