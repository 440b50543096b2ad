/* downshift.log, which `verbose` writes beside the loader. */
#pragma once

#include "memory/map.h"

/* Saves every line so far, and the map. A failure is only announced. */
void log_save(const struct memory_map *map);
