/* Raw images that boot from their first sector: a lone boot sector, a floppy, a hard disk. */
#pragma once

#include "formats/load.h"

/* Which of the three the file is, or KIND_AUTO if it has no boot signature. */
enum payload_kind image_kind(const struct load *load);

/* Whether it has a boot signature and the very size of a floppy. */
bool is_whole_floppy(const struct load *load);

/* Serves a lone boot sector too, as the start of an otherwise blank floppy. */
bool floppy_load(struct load *load);
bool disk_load(struct load *load);
