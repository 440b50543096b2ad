/* What the BIOS has only where it lives in the ROM area. The loader puts it at the segment's end.
 */
#pragma once

/* The last step of POST: points the vectors at IBM's entries, and fills in the tables there. */
void rom_init(void);
