/* Where the VGA's memory answers, and what the choice between mapping and trapping must hear of. */
#pragma once

#include "assist/devices/vga/vga.h"

/* The addresses that it answers at. `memory` is NULL unless they are a bank of VBE's. */
struct vga_window window_decoded(const struct vga *vga);

/* Whether writes, perhaps unseen, reach the plane of the fonts. */
bool window_may_change_font(const struct vga *vga);

void window_note_mode_set(struct vga *vga);
void window_note_read_plane(struct vga *vga);
void window_note_read(struct vga *vga);
void window_note_write(struct vga *vga, size_t size);
