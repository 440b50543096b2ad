/* Reads the payload and the drives that the settings name, and announces them. */
#pragma once

#include "loader/settings/settings.h"
#include "plan/launch.h"

/* The map is a snapshot from before the call. */
bool payload_load(const struct settings *settings, const struct memory_map *map,
                  uint32_t conventional_end, const struct display *display, struct launch *launch,
                  struct problem *problem);

bool payload_is_linux(const struct settings *settings);
