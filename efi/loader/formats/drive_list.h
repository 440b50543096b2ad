/* The drives that the `drive` key adds, numbered after the payload's own as a BIOS would. */
#pragma once

#include "loader/formats/load.h"

/* Once the payload is loaded. */
bool drives_load(const struct load *payload);

/* Refuses a drive for which no slot is left. */
bool check_free_slot(struct load *load);

/* For a slot that is filled in: what becomes of writes, in the drive and in the summary. */
void drive_settle_writes(struct load *load);

/* Numbers and announces the drive in the load's slot, and moves on to the next. */
bool drive_add(struct load *load);
