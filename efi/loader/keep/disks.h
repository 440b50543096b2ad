/* Makes drives of the real disks that the settings name. */
#pragma once

#include "loader/formats/load.h"

/* Gives each disk's number and ids in the survey. */
void disks_describe(void);

/* The platform's add_disks(), for `disk:self`, `disk:id=`, `disk:N` and `disk:all`. */
bool disks_add(struct load *load);
