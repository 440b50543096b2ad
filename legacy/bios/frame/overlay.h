/*
 * The BIOS may take 24 KiB of conventional memory, and is larger than that. So each C file in a
 * folder named overlays/ stays in high memory, and is copied into one shared window when one of
 * its functions is called. That works in virtual-8086 mode too. The build makes the thunks.
 *
 * Such a file is plain C, and its variables are resident like any others. Three things differ, and
 * the build checks the first two (scripts/build/overlay_rules.py):
 * - its functions take at most six doublewords of arguments, none by `...`, and return no struct;
 * - its constants, string literals too, are gone while another overlay's function runs;
 * - two overlays that a program calls in turn cost a copy each time.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct overlay {
    uint16_t offset; /* from handoff.overlays */
    uint16_t size;
};

/* The overlay whose code is running, or will be returned to. NULL if there is none. */
extern const struct overlay *active_overlay;

void overlay_activate(const struct overlay *overlay);

/*
 * False under a V86 monitor that has no int 15h AH=87h, or is still starting. So an IRQ's handler
 * must ask before it calls an overlay.
 */
bool overlays_are_in_reach(void);

/* Whoever links the frame supplies this. */
_Noreturn void overlay_is_out_of_reach(void);
