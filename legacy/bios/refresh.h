/* When the resident part gets to paint the screen. Each does nothing unless the display needs it.
 */
#pragma once

/* At the end of a BIOS call that changed what is on the screen. */
void refresh_after_output(void);

/* On every timer tick. */
void refresh_on_tick(void);

/* Before the BIOS waits for the user, or stops. */
void refresh_now(void);
