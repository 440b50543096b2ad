/* The VGA's part of the board. */
#pragma once

#include "assist/board/board.h"
#include "assist/devices/vga/vga.h"

extern const struct part video_part;

void video_take_memory(struct vga_setup given);

/* These two do nothing with a real VGA, and the second then returns false. */

/* Completes the picture, before the machine goes off or the BIOS stops. */
void video_show_now(void);

/* For when no guest can run: puts ASCII text on the display, with no help from the BIOS. */
bool video_show_text(const char *text);
