#include "overlay.h"

#include <downshift/extension.h>

#include "bios.h"
#include "far.h"
#include "memory.h"
#include "print.h"

extern char overlay_window[];

const struct overlay *active_overlay;
static const struct overlay *loaded;

void overlay_activate(const struct overlay *overlay)
{
    active_overlay = overlay;
    if (!overlay || overlay == loaded)
        return;

    loaded = NULL;
    if (!copy_linear(linear_of(overlay_window), handoff.overlays + overlay->offset,
                     overlay->size)) {
        print_message("error: the V86 monitor refuses int 15h AH=87h\n");
        finish(DOWNSHIFT_EXIT_ERROR);
    }
    loaded = overlay;
}
