#include "handoff/display/display.h"

#include "handoff/display/window.h"
#include "handoff/second_cpu.h"
#include "resident/cpu.h"
#include "resident/dac.h"
#include "resident/notices.h"
#include "resident/paint/scene.h"
#include "resident/screen.h"

#define FRAME_MICROSECONDS 16000

static void paint_for_ever(void)
{
    enable_write_combining();
    window_open_on_this_cpu();
    second_cpu_repeat(screen_paint_frame, FRAME_MICROSECONDS);
}

/* The BIOS keeps the screen in memory, where the painter finds it. */
static void set_scene(struct display_plan *plan, bool payload_can_draw)
{
    struct display *display = &plan->display;
    bool has_window = window_open((void *)(uintptr_t)plan->framebuffer_start,
                                  plan->framebuffer_end - plan->framebuffer_start);

    if (!has_window) {
        display->text_address = (uintptr_t)plan->memory->text;
        display->pixel_address = (uintptr_t)plan->memory->pixels;
    }
    if (!has_window && payload_can_draw && plan->framebuffer_end) {
        announce("B8000h holds no data: the kernel gets the framebuffer");
        plan->is_given_away = true;
        plan->has_second_cpu = false;
        screen.painter = NULL;
    }
    if (!screen.painter) {
        display->kind = DISPLAY_NONE;
        return;
    }
    if (!has_window)
        announce("B8000h holds no data: direct writes to the screen will not show");

    screen.scene = (struct scene){
        .picture = &plan->memory->picture,
        .text = (const uint8_t *)(uintptr_t)display->text_address,
        .mono_text = has_window ? (const uint8_t *)MONO_TEXT_WINDOW : plan->memory->text,
        .pixels = (const uint8_t *)(uintptr_t)display->pixel_address,
    };
    display->dac_answers = screen.dac_answers = dac_probe();
}

void display_start(struct display_plan *plan, const struct table_register *gdtr, bool firmware_kept,
                   bool payload_can_draw)
{
    struct display *display = &plan->display;

    if (plan->needs_firmware && !firmware_kept)
        screen.painter = NULL;
    if (plan->framebuffer_end)
        enable_write_combining();
    if (display->kind != DISPLAY_VGA)
        set_scene(plan, payload_can_draw);

    screen.has_second_cpu =
        plan->has_second_cpu && second_cpu_start(plan->second_cpu, gdtr, paint_for_ever);
    if (plan->has_second_cpu && !screen.has_second_cpu)
        announce("the second CPU did not start: the %s paints the screen",
                 plan->has_modelled_vga ? "assist" : "BIOS");
    display->needs_refresh = display->kind == DISPLAY_FRAMEBUFFER && !screen.has_second_cpu;
}
