/* Where int 13h finds the sectors of an image: in RAM, or in the file. */
#pragma once

#include "formats/load.h"

/*
 * Backs the launch's drives, which start at its file_offsets in the payload, and ends the summary
 * with what becomes of writes.
 */
bool back_drives(struct load *load);
