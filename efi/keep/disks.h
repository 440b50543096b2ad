/* The machine's real disks, through the firmware's Block I/O. */
#pragma once

#include "formats/load.h"

/* Gives each disk's number in the survey. */
void disks_describe(void);

/* The platform's add_disks(), for `disk:self`, `disk:N` and `disk:all`. */
bool disks_add(struct load *load);
