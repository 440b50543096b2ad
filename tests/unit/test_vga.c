/* The VGA model: which memory is mapped, its ports, and its beam. */
#include "durations.h"
#include "expect.h"
#include "port_abuse.h"
#include "vga_rig.h"
#include "vga_script.h"

#define STATUS (VGA_COLOUR_CRTC + VGA_STATUS_OFFSET)

static struct rig *rig;

static int set_up(__attribute__((unused)) void **state)
{
    rig = new_rig();
    return 0;
}

static int tear_down(__attribute__((unused)) void **state)
{
    free_rig(rig);
    return 0;
}

static void fill(uint32_t address, uint32_t size, uint8_t value)
{
    while (size--)
        rig_store(rig, address++, value);
}

static void draw_mode_x_frame(void)
{
    for (unsigned plane = 0; plane < VGA_PLANES; plane++) {
        rig_set(rig, VGA_SEQUENCER, SEQ_PLANES, 1 << plane);
        fill(GRAPHICS_WINDOW, 16000, plane + 1);
    }
}

TEST(text_cga_and_mode_13h_are_plain_memory_at_one_place)
{
    static const struct vga_window expected[] = {[RIG_TEXT] = {TEXT_WINDOW, 0x8000, NULL},
                                                 [RIG_CGA] = {TEXT_WINDOW, 0x8000, NULL},
                                                 [RIG_CHAINED] = {GRAPHICS_WINDOW, 0x10000, NULL}};

    for (enum rig_mode mode = RIG_TEXT; mode <= RIG_CHAINED; mode++) {
        rig_set_mode(rig, mode);

        struct vga_window window = vga_window(&rig->vga);
        assert_int_equal(window.size, expected[mode].size);
        if (window.size) {
            assert_int_equal(window.address, expected[mode].address);
            assert_ptr_equal(window.memory, rig->vga.setup.planes);
        }
    }
}

TEST(mode_x_stops_trapping_and_stays_right)
{
    rig_set_mode(rig, RIG_MODE_X);
    draw_mode_x_frame();
    assert_int_equal(rig->traps, 64);
    draw_mode_x_frame();
    assert_int_equal(rig->traps, 64);

    /* Choosing a plane to read is warning enough, and costs only another run. */
    for (unsigned plane = 0; plane < VGA_PLANES; plane++) {
        rig_set(rig, VGA_GRAPHICS, GFX_READ_PLANE, plane);
        assert_int_equal(rig_load(rig, GRAPHICS_WINDOW + 9), plane + 1);
    }
    rig->traps = 0;
    draw_mode_x_frame();
    assert_int_equal(rig->traps, 64);
}

TEST(a_read_without_warning_ends_the_mapping_until_a_mode_set)
{
    rig_set_mode(rig, RIG_MODE_X);
    rig_set(rig, VGA_SEQUENCER, SEQ_PLANES, 2);
    rig_load(rig, GRAPHICS_WINDOW);
    draw_mode_x_frame();
    assert_int_equal(rig->traps, 1 + 64000);
    assert_int_equal(rig_load(rig, GRAPHICS_WINDOW), 1);

    rig_set_mode(rig, RIG_MODE_X);
    draw_mode_x_frame();
    assert_true(rig_is_mapped(rig, GRAPHICS_WINDOW));
}

static void copy_through_latches(bool reads_in_time)
{
    if (!reads_in_time)
        rig_load(rig, GRAPHICS_WINDOW);
    rig_set(rig, VGA_SEQUENCER, SEQ_PLANES, VGA_ALL_PLANES);
    rig_set(rig, VGA_GRAPHICS, GFX_MODE, GFX_256_COLOURS | GFX_WRITE_LATCHES);
    if (reads_in_time)
        rig_load(rig, GRAPHICS_WINDOW);
    rig_store(rig, GRAPHICS_WINDOW + 20000, 0);
    rig_set(rig, VGA_GRAPHICS, GFX_MODE, GFX_256_COLOURS);
    draw_mode_x_frame();
}

TEST(so_do_latches_that_a_mapped_read_should_have_loaded)
{
    rig_set_mode(rig, RIG_MODE_X);
    draw_mode_x_frame();
    copy_through_latches(true);
    assert_true(rig_is_mapped(rig, GRAPHICS_WINDOW));
    copy_through_latches(false);
    assert_false(rig_is_mapped(rig, GRAPHICS_WINDOW));
}

TEST(a_long_access_is_its_bytes_in_turn)
{
    uint8_t bytes[0x1000], back[sizeof(bytes)];

    for (size_t i = 0; i < sizeof(bytes); i++)
        bytes[i] = i / 3;
    rig_set_mode(rig, RIG_PLANAR);
    rig_set(rig, VGA_GRAPHICS, GFX_OPERATION, 4);
    vga_memory_write(&rig->vga, 0xaf800, bytes, sizeof(bytes));
    vga_memory_read(&rig->vga, 0xaf800, back, sizeof(back));
    for (size_t i = 0; i < sizeof(bytes); i++)
        assert_int_equal(back[i], i < 0x800 ? (uint8_t)(bytes[i] << 4 | bytes[i] >> 4) : 0xff);
}

TEST(the_crt_controller_moves_with_the_misc_register_and_can_be_locked)
{
    rig_set_mode(rig, RIG_TEXT);
    rig_set(rig, VGA_COLOUR_CRTC, CRTC_OVERFLOW, 0);
    assert_int_equal(rig_in(rig, VGA_COLOUR_CRTC + 1), 0x0f);
    assert_int_equal(rig_in(rig, VGA_MONO_CRTC + 1), 0xff);
    rig_out(rig, VGA_MISC_WRITE, MISC_MEMORY_ON);
    assert_int_equal(rig_in(rig, VGA_MONO_CRTC + 1), 0x0f);
    assert_int_equal(rig_in(rig, VGA_COLOUR_CRTC + 1), 0xff);
}

TEST(vbe_takes_only_banks_and_sizes_that_exist)
{
    rig_set(rig, DISPI_INDEX, DISPI_ENABLE, DISPI_ENABLED);
    rig_set(rig, DISPI_INDEX, DISPI_BANK, RIG_BANKS - 1);
    rig_set(rig, DISPI_INDEX, DISPI_BANK, RIG_BANKS);
    rig_store(rig, GRAPHICS_WINDOW + 0xffff, 7);
    assert_int_equal(rig->vga.setup.linear[RIG_BANKS * DISPI_BANK_SIZE - 1], 7);
    assert_int_equal(rig->traps, 0);
    rig_set(rig, DISPI_INDEX, DISPI_WIDTH, RIG_WIDTH + 1);
    assert_int_equal(vga_dispi_read(&rig->vga, DISPI_DATA), 640);
}

/* Counts how often a bit rises in a second. Every so many reads, the host is away for 9 ms. */
static unsigned rises(uint8_t bit, uint64_t read_time, unsigned away_every)
{
    unsigned count = 0, reads = 0;

    for (uint64_t end = rig->now + SECOND, last = bit; rig->now < end; rig->now += read_time) {
        uint8_t seen = rig_in(rig, STATUS) & bit;

        count += seen && !last;
        last = seen;
        if (++reads % away_every == 0)
            rig->now += 9 * MILLISECOND;
    }
    return count;
}

TEST(the_retrace_has_the_rate_of_the_mode_however_slow_a_read_is)
{
    static const unsigned read_times[] = {1000, 31778, 63556, 400000};

    for (enum rig_mode mode = RIG_TEXT; mode < RIG_MODES; mode++) {
        unsigned rate = mode == RIG_PLANAR ? 60 : 70;

        rig_set_mode(rig, mode);
        for (size_t i = 0; i < COUNT_OF(read_times); i++)
            assert_in_range(rises(STATUS_RETRACE, read_times[i], 37), rate - 1, rate + 1);
    }
    assert_in_range(rises(STATUS_NO_DISPLAY, 1000, UINT32_MAX), 70 * 400, 71 * 400);
    /* A read that takes exactly as long as a line. */
    assert_in_range(rises(STATUS_NO_DISPLAY, 31777, UINT32_MAX), 70 * 199, 71 * 201);
}

TEST(a_retrace_that_nobody_waited_for_is_not_kept)
{
    rig_set_mode(rig, RIG_CHAINED);
    rig->now = 5 * MILLISECOND;
    while (!(rig_in(rig, STATUS) & STATUS_RETRACE))
        rig->now += 1000;
    while (rig_in(rig, STATUS) & STATUS_RETRACE)
        rig->now += 1000;
    rig->now += 20 * MILLISECOND;
    assert_int_equal(rig_in(rig, STATUS) & STATUS_RETRACE, 0);
}

TEST(random_programs_find_no_fault)
{
    abuse_at_random(run_vga_script, 30);
}

#define WITH_RIG(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(text_cga_and_mode_13h_are_plain_memory_at_one_place),
        WITH_RIG(mode_x_stops_trapping_and_stays_right),
        WITH_RIG(a_read_without_warning_ends_the_mapping_until_a_mode_set),
        WITH_RIG(so_do_latches_that_a_mapped_read_should_have_loaded),
        WITH_RIG(a_long_access_is_its_bytes_in_turn),
        WITH_RIG(the_crt_controller_moves_with_the_misc_register_and_can_be_locked),
        WITH_RIG(vbe_takes_only_banks_and_sizes_that_exist),
        WITH_RIG(the_retrace_has_the_rate_of_the_mode_however_slow_a_read_is),
        WITH_RIG(a_retrace_that_nobody_waited_for_is_not_kept),
        cmocka_unit_test(random_programs_find_no_fault),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
