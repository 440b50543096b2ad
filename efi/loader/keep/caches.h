#pragma once

#include "resident/disks/cache.h"

/* Finds the way to a disk's or a volume's write cache, by flushing it. False if none works. */
bool cache_find(EFI_HANDLE handle, struct cache *cache);
