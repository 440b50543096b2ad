/* Shows the payload's screen on the firmware's display. */
#pragma once

#include <contract/upcall.h>
#include <efi.h>

#include "resident/paint/scene.h"

struct screen {
    struct painter *painter; /* NULL if there is nothing to show it on */
    /* Where the assist's VGA stands in, this takes the scene's place. False keeps the picture. */
    bool (*volatile describe)(struct frame *frame);
    struct scene scene;
    EFI_GRAPHICS_OUTPUT_PROTOCOL *blt_only; /* the canvas is RAM, and the firmware copies it */
    struct controller *blt_controller;
    bool dac_answers;
    bool has_second_cpu;
};

extern struct screen screen;

/* Returns whether this processor had to change the picture. */
bool screen_refresh(enum refresh_cause cause);

/* The second processor's work, once for each frame. */
void screen_paint_frame(void);
