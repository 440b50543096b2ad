/* What the BIOS has only in the ROM area, where the loader puts it at the end of segment F000h. */
#pragma once

/* The last step of POST: points the vectors at IBM's entries, and fills in the tables there. */
void rom_init(void);
