/* The cases are those of Intel's 8259A datasheet. */
#include "assist/devices/i8259.h"
#include "expect.h"

static struct i8259 pics;

static void initialise(uint8_t icw1, uint8_t icw4)
{
    static const uint8_t words[2][2] = {{0x20, 0x04}, {0x28, 0x02}};

    i8259_reset(&pics, 0xffff);
    for (unsigned chip = 0; chip < 2; chip++) {
        uint16_t port = chip ? 0xa0 : 0x20;

        i8259_write(&pics, port, icw1);
        i8259_write(&pics, port + 1, words[chip][0]);
        i8259_write(&pics, port + 1, words[chip][1]);
        i8259_write(&pics, port + 1, icw4);
    }
}

static void request(unsigned irq)
{
    i8259_set_line(&pics, irq, false);
    i8259_set_line(&pics, irq, true);
}

static int next_vector(void)
{
    return i8259_interrupts(&pics) ? i8259_acknowledge(&pics) : -1;
}

static uint8_t after_ocw3(uint16_t port, uint8_t ocw3)
{
    i8259_write(&pics, port, ocw3);
    return i8259_read(&pics, port);
}

TEST(a_masked_request_waits_in_the_irr)
{
    i8259_reset(&pics, 0xfffa);
    request(1);
    assert_int_equal(next_vector(), -1);
    assert_int_equal(i8259_read(&pics, 0x20), 0x02);
    i8259_write(&pics, 0x21, 0xf8);
    assert_int_equal(next_vector(), 0x09);
    assert_int_equal(after_ocw3(0x20, 0x0b), 0x02);
    assert_int_equal(after_ocw3(0x20, 0x0a), 0x00);
}

TEST(only_a_more_urgent_line_interrupts_a_handler)
{
    initialise(0x11, 0x01);
    request(4);
    assert_int_equal(next_vector(), 0x24);
    request(4);
    request(5);
    assert_int_equal(next_vector(), -1);
    request(14);
    assert_int_equal(next_vector(), 0x2e);
    assert_int_equal(i8259_in_service(&pics), 1 << 14 | 1 << 4 | 1 << 2);
    request(9);
    i8259_write(&pics, 0xa0, 0x20);
    assert_int_equal(next_vector(), -1); /* the master still serves IR2 */
    i8259_write(&pics, 0x20, 0x20);
    assert_int_equal(next_vector(), 0x29);
    i8259_write(&pics, 0x20, 0x64); /* a specific EOI, out of order */
    assert_int_equal(i8259_in_service(&pics), 1 << 9 | 1 << 2);
}

TEST(an_edge_counts_once_and_a_level_for_as_long_as_it_lasts)
{
    for (int is_level = 0; is_level < 2; is_level++) {
        initialise(is_level ? 0x19 : 0x11, 0x01);
        request(3);
        assert_int_equal(next_vector(), 0x23);
        i8259_write(&pics, 0x20, 0x20);
        assert_int_equal(next_vector(), is_level ? 0x23 : -1);
    }
}

TEST(a_request_that_is_withdrawn_too_late_is_irq7)
{
    initialise(0x11, 0x01);
    request(3);
    i8259_set_line(&pics, 3, false);
    assert_int_equal(i8259_acknowledge(&pics), 0x27);
    assert_int_equal(i8259_in_service(&pics), 0);
}

TEST(automatic_eoi_serves_every_request_of_the_slave)
{
    initialise(0x11, 0x03);
    request(8);
    request(12);
    assert_int_equal(next_vector(), 0x28);
    assert_int_equal(next_vector(), 0x2c);
    assert_int_equal(i8259_in_service(&pics), 0);
}

TEST(priority_rotates)
{
    initialise(0x11, 0x01);
    i8259_write(&pics, 0x20, 0xc4); /* IR4 becomes the least urgent */
    request(0);
    request(5);
    assert_int_equal(next_vector(), 0x25);
    request(5);
    i8259_write(&pics, 0x20, 0xa0);
    assert_int_equal(next_vector(), 0x20);
}

TEST(the_special_modes_let_more_through)
{
    initialise(0x11, 0x01);
    request(1);
    request(6);
    assert_int_equal(next_vector(), 0x21);
    i8259_write(&pics, 0x21, 0x02);
    assert_int_equal(next_vector(), -1);
    i8259_write(&pics, 0x20, 0x68);
    assert_int_equal(next_vector(), 0x26);

    initialise(0x11, 0x11);
    request(12);
    assert_int_equal(next_vector(), 0x2c);
    request(8);
    assert_int_equal(next_vector(), 0x28);
}

TEST(a_poll_is_an_acknowledgement)
{
    initialise(0x11, 0x01);
    assert_int_equal(after_ocw3(0x20, 0x0c), 0x00);
    request(6);
    assert_int_equal(after_ocw3(0x20, 0x0c), 0x86);
    assert_int_equal(i8259_in_service(&pics), 1 << 6);
}

TEST(a_lone_chip_takes_no_icw3)
{
    i8259_reset(&pics, 0xffff);
    i8259_write(&pics, 0x20, 0x13);
    i8259_write(&pics, 0x21, 0x57);
    i8259_write(&pics, 0x21, 0x01);
    i8259_write(&pics, 0x21, 0xfe);
    request(0);
    assert_int_equal(i8259_read(&pics, 0x21), 0xfe);
    assert_int_equal(next_vector(), 0x50);
}

TEST(whatever_is_written_a_masked_line_stays_out)
{
    static const uint16_t ports[] = {0x20, 0x21, 0xa0, 0xa1};
    uint64_t seed = 8259;

    initialise(0x11, 0x01);
    for (unsigned step = 0; step < 200000; step++) {
        i8259_write(&pics, ports[random_below(&seed, 4)], random_below(&seed, 256));
        i8259_read(&pics, ports[random_below(&seed, 4)]);
        i8259_set_line(&pics, random_below(&seed, 16), random_below(&seed, 2));
        if (i8259_interrupts(&pics)) {
            assert_true(pics.master.irr & ~pics.master.imr);
            i8259_acknowledge(&pics);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_masked_request_waits_in_the_irr),
        cmocka_unit_test(only_a_more_urgent_line_interrupts_a_handler),
        cmocka_unit_test(an_edge_counts_once_and_a_level_for_as_long_as_it_lasts),
        cmocka_unit_test(a_request_that_is_withdrawn_too_late_is_irq7),
        cmocka_unit_test(automatic_eoi_serves_every_request_of_the_slave),
        cmocka_unit_test(priority_rotates),
        cmocka_unit_test(the_special_modes_let_more_through),
        cmocka_unit_test(a_poll_is_an_acknowledgement),
        cmocka_unit_test(a_lone_chip_takes_no_icw3),
        cmocka_unit_test(whatever_is_written_a_masked_line_stays_out),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
