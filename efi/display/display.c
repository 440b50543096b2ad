#include "display/display.h"

#include <hw/memory_map.h>

bool display_choose(const struct settings *settings, struct display_plan *plan,
                    struct problem *problem)
{
    (void)settings;
    (void)problem;
    plan->display = (struct display){
        .kind = DISPLAY_VGA, .text_address = TEXT_WINDOW, .pixel_address = GRAPHICS_WINDOW};
    return true;
}

void display_start(struct display_plan *plan, uint32_t low_memory_end, bool firmware_kept)
{
    (void)plan;
    (void)low_memory_end;
    (void)firmware_kept;
}
