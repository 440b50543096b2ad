/* Where int 13h finds the sectors of an image: in RAM, or in the file. */
#pragma once

#include "loader/formats/load.h"

/*
 * Backs the load's drives, which start at their origins' offsets in its file, and ends the summary
 * with what becomes of writes. They see the file's first `size` bytes, and zeros after that.
 * A writable file will be filled out to `full_size`.
 */
bool back_drives(struct load *load, uint64_t size, uint64_t full_size);
