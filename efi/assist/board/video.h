/* The VGA's part of the board. */
#pragma once

#include "assist/board/board.h"

extern const struct part video_part;

/*
 * Before the payload is loaded, as a kernel's video request depends on it: takes the VGA's memory,
 * and makes plan->display describe a VGA with the Bochs registers to the BIOS.
 */
bool video_stand_in(struct display_plan *plan, struct problem *problem);

/* These two do nothing with a real VGA. */

/* Completes the picture, before the machine goes off or the BIOS stops. */
void video_show_now(void);

/* For when no guest can run: puts ASCII text on the display, with no help from the BIOS. */
void video_show_text(const char *text);
