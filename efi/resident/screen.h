/* Shows the BIOS's screen on the firmware's display. */
#pragma once

#include <contract/upcall.h>
#include <efi.h>

#include "resident/paint/painter.h"

struct screen {
    struct painter *painter;
    EFI_GRAPHICS_OUTPUT_PROTOCOL *blt_only; /* the canvas is RAM, and the firmware copies it */
    bool dac_answers;
    bool has_second_cpu;
};

extern struct screen screen;

void screen_refresh(enum refresh_cause cause);

/* The second processor's work, once for each frame. */
void screen_paint_frame(void);
