/* When the resident part gets to paint the screen. These do nothing on a real VGA. */
#pragma once

/* At the end of a BIOS call that changed what is on the screen. */
void refresh_after_output(void);

/* When a program looks for a key: paints what refresh_after_output() had no time for. */
void refresh_if_behind(void);

/* On every timer tick. */
void refresh_on_tick(void);

/* Before the BIOS stops, or gives the framebuffer away. */
void refresh_now(void);
