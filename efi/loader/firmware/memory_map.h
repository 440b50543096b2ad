/* Reading the firmware's memory map, and the exit that depends on it. */
#pragma once

#include "memory/map.h"
#include "plan/plan.h"
#include "uefi/firmware.h"

/* Allocates the buffers, with room for the map to grow, and fills them. False if out of memory. */
bool snapshot_take(struct map_snapshot *snapshot);

/* Fills the same buffers again. */
EFI_STATUS snapshot_update(struct map_snapshot *snapshot);

/* The same for the loader's own allocations alone. The firmware is slow to list its ranges. */
void snapshot_follow_allocations(struct map_snapshot *snapshot);

/* Takes it anew if too little room to grow is left. False if out of memory. */
bool snapshot_renew_room(struct map_snapshot *snapshot);

void snapshot_release(struct map_snapshot *snapshot);

/* The snapshot's descriptor of that number, or NULL past the last. */
const EFI_MEMORY_DESCRIPTOR *snapshot_descriptor(const struct map_snapshot *snapshot, UINTN index);

/* On success the snapshot holds the final map. */
EFI_STATUS exit_boot_services(struct map_snapshot *snapshot);
