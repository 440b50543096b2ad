/* Times the painter on the host, as the loader compiles it, beside a plain fill of its pixels. */
#include <hw/memory_map.h>
#include <stdio.h>
#include <time.h>

#include "loader/display/pixel_format.h"
#include "resident/paint/scene.h"

#define WIDTH  1920
#define HEIGHT 1080
#define ROUNDS 200

static uint32_t screen[HEIGHT][WIDTH];
static uint8_t pixels[GRAPHICS_WINDOW_SIZE], shown[SCENE_SHOWN_SIZE];
static struct picture picture = {.mode_changes = 1};
static struct bda bda = {
    .video_mode = MODE_256_COLOURS, .columns = 40, .last_row = 24, .character_height = 8};
static struct scene scene = {.bda = &bda, .picture = &picture, .pixels = pixels};
static struct painter painter = {.shown = shown, .shown_size = sizeof(shown)};

static void paint_frame(void)
{
    paint_scene(&painter, &scene, 0);
}

static void fill(void)
{
    struct canvas area = painter.canvas;

    area.pixels = (uint8_t *)&screen[painter.area.top][painter.area.left];
    area.width = painter.area.width;
    area.height = painter.area.height;
    canvas_clear(&area);
}

/* In nanoseconds. The best of many is the one that nothing else got in the way of. */
static long best_time(void (*work)(void))
{
    long best = INT32_MAX;

    for (unsigned round = 0; round < ROUNDS; round++) {
        struct timespec start, end;

        for (size_t i = 0; i < sizeof(pixels); i++)
            pixels[i] = i * i / 7 + round;
        clock_gettime(CLOCK_MONOTONIC, &start);
        work();
        clock_gettime(CLOCK_MONOTONIC, &end);

        long taken = (end.tv_sec - start.tv_sec) * 1000000000 + end.tv_nsec - start.tv_nsec;
        best = taken < best ? taken : best;
    }
    return best;
}

int main(void)
{
    struct linear_mode mode;

    pixel_format_describe(BLUE_FIRST, WIDTH, HEIGHT, WIDTH, &mode);
    painter.canvas = canvas_on(screen, &mode);
    for (unsigned i = 0; i < DAC_COLOURS; i++)
        picture.dac[i] = (struct dac_entry){i, i / 2, i / 4, 0};
    printf("%ld\n", best_time(paint_frame));
    printf("%ld\n", best_time(fill));
    return 0;
}
