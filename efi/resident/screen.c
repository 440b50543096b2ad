#include "resident/screen.h"

#include <x86/cpu.h>

#include "resident/chips/stopwatch.h"
#include "resident/dac.h"
#include "resident/firmware.h"
#include "resident/page_zero.h"

/* A second processor that finishes no frame for this long has been taken over by the payload. */
#define SILENCE_MICROSECONDS 2000000
/* The frame that is under way may have missed something. The one after it cannot. */
#define FRAMES_TO_BE_SURE 2

struct screen screen;

static volatile uint32_t frames;

static void paint_here(void)
{
    struct frame frame;

    if (!screen.describe) {
        screen.scene.bda = page_zero_read_bda();
        paint_scene(screen.painter, &screen.scene, microseconds());
    } else if (screen.describe(&frame)) {
        paint(screen.painter, &frame);
    }
}

void screen_paint_frame(void)
{
    paint_here();
    /* Locked, which also empties the write-combining buffers. */
    __atomic_add_fetch(&frames, 1, __ATOMIC_SEQ_CST);
}

static bool second_cpu_paints(void)
{
    static uint32_t seen, seen_at;
    static bool was_silent;
    uint32_t now = microseconds();

    if (!screen.has_second_cpu)
        return false;
    if (frames != seen || !seen_at) {
        seen = frames;
        seen_at = now;
    }

    bool is_silent = now - seen_at > SILENCE_MICROSECONDS;
    /* It may have stopped in the middle of a frame, or gone on beside this processor. */
    if (is_silent != was_silent)
        screen.painter->is_current = false;
    was_silent = is_silent;
    return !is_silent;
}

static void copy_to_display(void *painted)
{
    const struct canvas *canvas = painted;
    struct rectangle area = canvas->touched;

    screen.blt_only->Blt(screen.blt_only, (void *)canvas->pixels, EfiBltBufferToVideo, area.left,
                         area.top, area.left, area.top, area.width, area.height, canvas->pitch);
}

bool screen_refresh(enum refresh_cause cause)
{
    if (!screen.painter)
        return false;
    if (screen.dac_answers && cause != REFRESH_OUTPUT)
        dac_copy_if_idle(screen.scene.picture);

    for (uint32_t first = frames; second_cpu_paints(); spin_hint())
        if (cause != REFRESH_NOW || frames - first >= FRAMES_TO_BE_SURE)
            return false;

    struct canvas *canvas = &screen.painter->canvas;
    canvas->touched = (struct rectangle){0};
    paint_here();
    if (screen.blt_only && canvas->touched.width)
        firmware_call(screen.blt_controller, copy_to_display, canvas);
    return canvas->touched.width;
}
