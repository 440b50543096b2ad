/* The painter on canvases of any shape, with a screen that a payload may have made anything of. */
#include "expect.h"
#include "painters.h"
#include "resident/paint/scene.h"

#define CURSOR_ON 0

static struct bda bda;
static struct picture picture;
static uint16_t text[TEXT_WINDOW_SIZE / 2];
static uint8_t pixels[GRAPHICS_WINDOW_SIZE];
static struct scene scene;

/* Colour 1 is orange, and the first cell is full of it. */
static void start_text_mode(void)
{
    bda = (struct bda){.video_mode = MODE_TEXT,
                       .columns = 80,
                       .last_row = 24,
                       .character_height = 16,
                       .cursor_first_line = CURSOR_HIDDEN};
    picture = (struct picture){.mode_changes = 1, .attributes[1] = 1, .dac[1] = {63, 21, 0, 0}};
    scene = (struct scene){&bda, &picture, (uint8_t *)text, (uint8_t *)text, pixels, {0}, 0};
    memset(text, 0, sizeof(text));
    text[0] = 0x1000;
}

TEST(every_pixel_format_gets_the_same_colour)
{
    const struct {
        struct pixel_masks masks;
        uint32_t orange;
    } formats[] = {
        {BLUE_FIRST, 0xff5500},
        {RED_FIRST, 0x0055ff},
        {{0xff0000, 0xff00, 0xff, 0}, 0xff5500},
        {{0xf800, 0x07e0, 0x001f, 0}, 0xfaa0},
        {{0x3ff00000, 0xffc00, 0x3ff, 0xc0000000}, 0x3ff55400},
    };

    start_text_mode();
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct painter *painter = new_painter(formats[i].masks, 1280, 720, 1283, SCENE_SHOWN_SIZE);

        paint_scene(painter, &scene, CURSOR_ON);
        /* 4:3 is 960 wide here, so a cell is 12 pixels and the picture starts at 160. */
        assert_int_equal(pixel_at(&painter->canvas, 159, 0), 0);
        assert_int_equal(pixel_at(&painter->canvas, 160, 0), formats[i].orange);
        assert_int_equal(pixel_at(&painter->canvas, 171, 27), formats[i].orange);
        assert_int_equal(pixel_at(&painter->canvas, 172, 0), 0);
        assert_int_equal(painter->canvas.pixels[painter->canvas.pitch - 1], UNTOUCHED);
        free_painter(painter);
    }
}

TEST(only_what_changed_is_painted)
{
    struct painter *painter = new_painter(BLUE_FIRST, 800, 600, 800, SCENE_SHOWN_SIZE);

    start_text_mode();
    paint_scene(painter, &scene, CURSOR_ON);
    painter->canvas.touched = (struct rectangle){0};
    paint_scene(painter, &scene, CURSOR_ON);
    assert_int_equal(painter->canvas.touched.width, 0);
    text[81] = 0x1000;
    paint_scene(painter, &scene, CURSOR_ON);
    assert_memory_equal(&painter->canvas.touched, &((struct rectangle){10, 24, 10, 24}),
                        sizeof(struct rectangle));
    free_painter(painter);
}

static void change_something(uint64_t *seed)
{
    static const uint8_t modes[] = {MODE_TEXT, MODE_CGA_4, MODE_CGA_2, MODE_MONO_TEXT, 0x13};
    uint8_t value = random_below(seed, 256);

    switch (random_below(seed, 8)) {
    case 0:
        bda.video_mode = modes[value % sizeof(modes)];
        break;
    case 1:
        bda.cursor[0] = (struct text_position){value % 90, value % 30};
        bda.cursor_first_line = random_below(seed, 8);
        bda.cursor_last_line = random_below(seed, 16);
        break;
    case 2:
        picture.dac[value % 16] = (struct dac_entry){value, value / 2, value / 3, 0};
        break;
    case 3:
        picture.attributes[random_below(seed, ATTR_REGISTERS)] = value % 16;
        break;
    case 4:
        memset(picture.font[value % 8], value, random_below(seed, FONT_GLYPH_STRIDE));
        picture.font_changes++;
        break;
    default:
        for (unsigned count = 50; count; count--) {
            text[random_below(seed, 2000)] = random_below(seed, 256) << 8 | random_below(seed, 8);
            pixels[random_below(seed, sizeof(pixels))] = random_below(seed, 16);
        }
    }
}

TEST(painting_the_changes_gives_the_same_picture_as_painting_afresh)
{
    uint64_t seed = 1;
    struct painter *painter = new_painter(BLUE_FIRST, 733, 500, 733, SCENE_SHOWN_SIZE);

    start_text_mode();
    for (uint32_t step = 0, now = 0; step < 150; step++, now += 100000) {
        struct painter *fresh = new_painter(BLUE_FIRST, 733, 500, 733, SCENE_SHOWN_SIZE);

        change_something(&seed);
        paint_scene(painter, &scene, now);
        paint_scene(fresh, &scene, now);
        assert_false(memcmp(painter->canvas.pixels, fresh->canvas.pixels, 733 * 500 * 4));
        free_painter(fresh);
    }
    free_painter(painter);
}

/* Where a pixel of the upright picture is after so many quarter turns clockwise. */
static uint32_t turned_pixel(const struct canvas *canvas, unsigned turns, uint32_t x, uint32_t y)
{
    uint32_t from_right = canvas->width - 1 - x, from_bottom = canvas->height - 1 - y;
    const uint32_t places[][2] = {
        {x, y}, {from_bottom, x}, {from_right, from_bottom}, {y, from_right}};

    return pixel_at(canvas, places[turns][0], places[turns][1]);
}

static void compare_with_upright(struct pixel_masks masks, unsigned turns, uint64_t seed)
{
    const uint32_t wide = 411, high = 275;
    uint32_t width = turns % 2 ? high : wide, height = turns % 2 ? wide : high;
    struct painter *upright = new_painter(masks, wide, high, wide, SCENE_SHOWN_SIZE);
    struct painter *turned = new_painter(masks, width, height, width + 1, SCENE_SHOWN_SIZE);

    canvas_turn(&turned->canvas, turns);
    start_text_mode();
    for (unsigned step = 0; step < 40; step++) {
        change_something(&seed);
        if (step % 10 == 9)
            bda.video_mode = bda.video_mode == MODE_256_COLOURS ? MODE_TEXT : MODE_256_COLOURS;
        paint_scene(upright, &scene, CURSOR_ON);
        paint_scene(turned, &scene, CURSOR_ON);
        for (uint32_t y = 0; step % 3 == 0 && y < high; y++)
            for (uint32_t x = 0; x < wide; x++)
                if (turned_pixel(&turned->canvas, turns, x, y) != pixel_at(&upright->canvas, x, y))
                    fail_msg("%u turns, step %u: pixel %u, %u", turns, step, x, y);
    }
    for (uint32_t y = 0; y < height; y++)
        assert_int_equal((uint8_t)pixel_at(&turned->canvas, width, y), UNTOUCHED);
    free_painter(upright);
    free_painter(turned);
}

TEST(a_turned_picture_is_the_upright_one_pixel_for_pixel)
{
    const struct pixel_masks formats[] = {
        BLUE_FIRST, {0xff0000, 0xff00, 0xff, 0}, {0xf800, 0x07e0, 0x001f, 0}};

    for (size_t i = 0; i < COUNT_OF(formats); i++)
        for (unsigned turns = 1; turns < 4; turns++)
            compare_with_upright(formats[i], turns, i + 1);
}

/* A display that can only Blt gets no more than this rectangle. */
TEST(what_is_touched_on_a_turned_canvas_is_told_as_it_lies_in_memory)
{
    const struct rectangle cells[] = {
        {10, 24, 10, 24}, {552, 10, 24, 10}, {780, 552, 10, 24}, {24, 780, 24, 10}};

    for (unsigned turns = 0; turns < COUNT_OF(cells); turns++) {
        struct rectangle all = {0, 0, turns % 2 ? 600 : 800, turns % 2 ? 800 : 600};
        struct painter *painter =
            new_painter(BLUE_FIRST, all.width, all.height, all.width, SCENE_SHOWN_SIZE);

        canvas_turn(&painter->canvas, turns);
        start_text_mode();
        paint_scene(painter, &scene, CURSOR_ON);
        assert_memory_equal(&painter->canvas.touched, &all, sizeof(all));
        painter->canvas.touched = (struct rectangle){0};
        text[81] = 0x1000;
        paint_scene(painter, &scene, CURSOR_ON);
        assert_memory_equal(&painter->canvas.touched, &cells[turns], sizeof(*cells));
        free_painter(painter);
    }
}

/* The sanitizers are the judge of most of this. */
TEST(rubbish_in_the_bda_stays_inside_the_canvas)
{
    uint64_t seed = 2;

    for (unsigned round = 0; round < 150; round++) {
        uint32_t width = 1 + random_below(&seed, 900), height = 1 + random_below(&seed, 700);
        struct painter *painter =
            new_painter(BLUE_FIRST, width, height, width + 1, SCENE_SHOWN_SIZE);

        canvas_turn(&painter->canvas, round % 4);
        start_text_mode();
        paint_scene(painter, &scene, CURSOR_ON);
        for (size_t i = 0; i < sizeof(bda); i++)
            if (!random_below(&seed, 4))
                ((uint8_t *)&bda)[i] = random_below(&seed, 1 << random_below(&seed, 9));
        change_something(&seed);
        paint_scene(painter, &scene, CURSOR_ON);
        for (uint32_t y = 0; y < height; y++)
            assert_int_equal((uint8_t)pixel_at(&painter->canvas, width, y), UNTOUCHED);
        free_painter(painter);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pixel_format_gets_the_same_colour),
        cmocka_unit_test(only_what_changed_is_painted),
        cmocka_unit_test(painting_the_changes_gives_the_same_picture_as_painting_afresh),
        cmocka_unit_test(a_turned_picture_is_the_upright_one_pixel_for_pixel),
        cmocka_unit_test(what_is_touched_on_a_turned_canvas_is_told_as_it_lies_in_memory),
        cmocka_unit_test(rubbish_in_the_bda_stays_inside_the_canvas),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
