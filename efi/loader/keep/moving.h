/*
 * A kept firmware's memory may cut extended memory in pieces. Such a range is copied high, and the
 * firmware is called with page tables that show the copy at the old address.
 */
#pragma once

#include "memory/map.h"
#include "resident/firmware.h"

/* Chooses the ranges, and allocates for them. Short of memory, it chooses none. */
void moving_prepare(struct kept_firmware *kept, const struct memory_map *map);

/* Gives them to the payload. */
void moving_mark(const struct kept_firmware *kept, struct memory_map *map);

/* Once `kept->cpu` is read: puts the new tables in it. */
void moving_commit(struct kept_firmware *kept);
