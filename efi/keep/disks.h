/* The machine's real disks, through the firmware's Block I/O. */
#pragma once

#include "launch.h"
#include "settings/settings.h"

/* Gives each disk's number in the survey. */
void disks_describe(void);

/* Plans to boot the disk that `disk:self` or `disk:N` names, and makes it the first medium. */
bool real_disk_load(const struct settings *settings, struct launch *launch,
                    struct problem *problem);
