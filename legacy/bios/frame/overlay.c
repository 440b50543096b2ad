#include "frame/overlay.h"

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"

extern char overlay_window[];

const struct overlay *active_overlay;
static const struct overlay *loaded;

bool overlays_are_in_reach(void)
{
    uint16_t word;

    return !in_virtual_8086() || copy_linear(linear_of(&word), handoff.overlays, sizeof(word));
}

void overlay_activate(const struct overlay *overlay)
{
    active_overlay = overlay;
    if (!overlay || overlay == loaded)
        return;

    loaded = NULL;
    if (!copy_linear(linear_of(overlay_window), handoff.overlays + overlay->offset, overlay->size))
        overlay_is_out_of_reach();
    loaded = overlay;
}
