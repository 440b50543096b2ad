/* ISO 9660 images that boot by El Torito: with no emulation, or as a floppy or a hard disk. */
#pragma once

#include "loader/formats/load.h"

bool cdrom_load(struct load *load);

/* As a drive, which need not boot. */
bool data_cdrom_load(struct load *load);
