/* What the VGA model shows, above all where QEMU's cannot be the judge. */
#include "durations.h"
#include "expect.h"
#include "painters.h"
#include "vga_rig.h"

#define CRTC       VGA_COLOUR_CRTC
#define FRAME_TIME (17 * MILLISECOND)

/* A whole number of pixels for each dot of text. */
#define WIDTH  1440
#define HEIGHT 1080

static struct rig *rig;
static struct painter *painter;

static void start(enum rig_mode mode)
{
    if (rig) {
        free_rig(rig);
        free_painter(painter);
    }
    rig = new_rig();
    painter = new_painter(BLUE_FIRST, WIDTH, HEIGHT, WIDTH, 4 * RIG_WIDTH * RIG_HEIGHT + 4);
    rig_set_mode(rig, mode);
}

static void show_after(uint64_t time)
{
    struct frame frame;

    rig->now += time;
    painter->canvas.touched = (struct rectangle){0};
    if (vga_describe(&rig->vga, rig->now, &frame))
        paint(painter, &frame);
}

/* The DAC entry that shows in the middle of a pixel or a dot. */
static unsigned entry_at(unsigned x, unsigned y)
{
    const struct rectangle *area = &painter->area;
    uint32_t pixel = pixel_at(
        &painter->canvas, area->left + (2 * x + 1) * area->width / 2 / painter->geometry.width,
        area->top + (2 * y + 1) * area->height / 2 / painter->geometry.height);

    return (pixel >> 18 & 63) + (pixel >> 10 & 63) * 64;
}

static void put_cell(unsigned index, uint8_t character, uint8_t attribute)
{
    rig_store(rig, TEXT_WINDOW + 2 * index, character);
    rig_store(rig, TEXT_WINDOW + 2 * index + 1, attribute);
}

static void put_glyph_line(unsigned offset, uint8_t dots)
{
    rig_set(rig, VGA_SEQUENCER, SEQ_PLANES, 1 << VGA_FONT_PLANE);
    rig_set(rig, VGA_SEQUENCER, SEQ_MEMORY, SEQ_NO_ODD_EVEN);
    rig_set(rig, VGA_GRAPHICS, GFX_MODE, 0);
    rig_set(rig, VGA_GRAPHICS, GFX_MISC, GFX_AT_A0000);
    rig_store(rig, GRAPHICS_WINDOW + offset, dots);
    rig_set_mode(rig, RIG_TEXT);
}

TEST(text_scrolls_smoothly_above_a_split_screen)
{
    start(RIG_TEXT);
    put_glyph_line('x' * FONT_GLYPH_STRIDE + 5, 0x04);
    put_cell(0, 'x', 0x12);
    put_cell(161, 'x', 0x34);
    rig_set(rig, CRTC, CRTC_START_ADDRESS + 1, 161);
    rig_set(rig, CRTC, CRTC_FIRST_LINE, 3);
    rig_set(rig, CRTC, CRTC_CELL_HEIGHT, 15);
    rig_set(rig, CRTC, CRTC_OVERFLOW, 0);
    rig_set(rig, CRTC, CRTC_SPLIT_LINE, 199);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_PANNING, 1);
    show_after(FRAME_TIME);
    assert_int_equal(entry_at(3, 2), 4);
    assert_int_equal(entry_at(6, 11), 3);
    assert_int_equal(entry_at(7, 11), 0);
    assert_int_equal(entry_at(3, 205), 2);

    rig_set(rig, VGA_ATTRIBUTE, ATTR_MODE, ATTR_SPLIT_UNPANNED);
    show_after(0);
    assert_int_equal(entry_at(3, 2), 4);
    assert_int_equal(entry_at(3, 205), 1);
    assert_int_equal(entry_at(5, 205), 2);
}

TEST(two_fonts_show_at_once_and_a_new_glyph_repaints_only_its_cells)
{
    start(RIG_TEXT);
    put_cell(0, 1, 0x07);
    put_cell(1, 1, 0x0f);
    put_cell(500, 2, 0x07);
    show_after(0);
    put_glyph_line(2 * FONT_GLYPH_STRIDE, 0xff);
    show_after(0);
    assert_int_equal(painter->canvas.touched.width, WIDTH / 80);

    put_glyph_line(3 * FONT_SIZE + FONT_GLYPH_STRIDE, 0xff);
    rig_set(rig, VGA_SEQUENCER, SEQ_FONT_BLOCKS, 0x24); /* block 5 */
    show_after(0);
    assert_int_equal(entry_at(0, 0), 0);
    assert_int_equal(entry_at(9, 0), 15);
}

TEST(the_cursor_and_the_underline_show_and_text_blinks)
{
    start(RIG_TEXT);
    put_cell(0, ' ', 0x05);
    put_cell(1, ' ', 0x89);
    rig_set(rig, CRTC, CRTC_CURSOR_TOP, 13);
    rig_set(rig, CRTC, CRTC_UNDERLINE, 7);
    show_after(0);
    assert_int_equal(entry_at(4, 12), 0);
    assert_int_equal(entry_at(4, 13), 5);
    assert_int_equal(entry_at(12, 7), 9);
    show_after(SECOND * 3 / 10);
    assert_int_equal(entry_at(4, 13), 0);
    assert_int_equal(entry_at(12, 7), 9);
    show_after(SECOND * 3 / 10);
    assert_int_equal(entry_at(12, 7), 0);
}

TEST(a_start_address_waits_for_the_retrace_and_a_line_wraps_in_its_plane)
{
    start(RIG_MODE_X);
    show_after(FRAME_TIME);
    rig_set(rig, VGA_SEQUENCER, SEQ_PLANES, 4);
    rig_store(rig, GRAPHICS_WINDOW, 200);
    rig_set(rig, CRTC, CRTC_START_ADDRESS, 0xff);
    rig_set(rig, CRTC, CRTC_START_ADDRESS + 1, 0xfe);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_PANNING, 2);
    show_after(1000);
    assert_int_equal(entry_at(1, 0), 200);
    show_after(FRAME_TIME);
    assert_int_equal(entry_at(1, 0), 0);
    assert_int_equal(entry_at(9, 1), 200);
    show_after(FRAME_TIME);
    assert_int_equal(painter->canvas.touched.width, 0);
}

TEST(a_planar_colour_passes_the_plane_mask_the_palette_and_the_dac_mask)
{
    start(RIG_PLANAR);
    rig_set(rig, VGA_GRAPHICS, GFX_MODE, GFX_WRITE_COLOUR);
    rig_set(rig, VGA_GRAPHICS, GFX_BIT_MASK, 0x02);
    rig_store(rig, GRAPHICS_WINDOW + 479 * 80 + 79, 13);
    show_after(0);
    assert_int_equal(entry_at(638, 479), 13);
    assert_int_equal(entry_at(639, 479), 0);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_PLANES, 7);
    rig_set(rig, VGA_ATTRIBUTE, 5, 0x2b);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_COLOUR_SELECT, 9);
    rig_out(rig, VGA_DAC_MASK, 0xfe);
    show_after(0);
    assert_int_equal(entry_at(638, 479), 0xaa);
    rig_set(rig, VGA_ATTRIBUTE, ATTR_MODE, ATTR_GRAPHICS | ATTR_SMALL_PAGES);
    show_after(0);
    assert_int_equal(entry_at(638, 479), 0x9a);
}

TEST(a_screen_that_is_off_goes_dark_but_not_at_once)
{
    start(RIG_CHAINED);
    rig_store(rig, GRAPHICS_WINDOW, 9);
    show_after(SECOND);
    rig_set(rig, VGA_SEQUENCER, SEQ_CLOCKING, SEQ_8_DOTS | SEQ_SCREEN_OFF);
    show_after(FRAME_TIME);
    assert_int_equal(entry_at(0, 0), 9);
    show_after(SECOND);
    assert_int_equal(entry_at(0, 0), 0);
    rig_set(rig, VGA_SEQUENCER, SEQ_CLOCKING, SEQ_8_DOTS);
    show_after(0);
    assert_int_equal(entry_at(0, 0), 9);
}

TEST(a_vbe_mode_keeps_its_shape)
{
    start(RIG_CHAINED);
    rig_set(rig, DISPI_INDEX, DISPI_WIDTH, 320);
    rig_set(rig, DISPI_INDEX, DISPI_HEIGHT, 200);
    rig_set(rig, DISPI_INDEX, DISPI_DEPTH, 16);
    rig_set(rig, DISPI_INDEX, DISPI_ENABLE, DISPI_ENABLED);
    rig_store(rig, GRAPHICS_WINDOW, 0xe0);
    rig_store(rig, GRAPHICS_WINDOW + 1, 0x87);
    show_after(0);
    assert_int_equal(pixel_at(&painter->canvas, 0, 89), 0);
    assert_int_equal(pixel_at(&painter->canvas, 0, 90), 0x84ff00);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_scrolls_smoothly_above_a_split_screen),
        cmocka_unit_test(two_fonts_show_at_once_and_a_new_glyph_repaints_only_its_cells),
        cmocka_unit_test(the_cursor_and_the_underline_show_and_text_blinks),
        cmocka_unit_test(a_start_address_waits_for_the_retrace_and_a_line_wraps_in_its_plane),
        cmocka_unit_test(a_planar_colour_passes_the_plane_mask_the_palette_and_the_dac_mask),
        cmocka_unit_test(a_screen_that_is_off_goes_dark_but_not_at_once),
        cmocka_unit_test(a_vbe_mode_keeps_its_shape),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
