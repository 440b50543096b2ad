/* Raw images that boot from their first sector: a lone boot sector, a floppy, a hard disk. */
#pragma once

#include "loader/formats/load.h"

/* Serves a lone boot sector too, as the start of an otherwise blank floppy. */
bool floppy_load(struct load *load);
bool disk_load(struct load *load);
