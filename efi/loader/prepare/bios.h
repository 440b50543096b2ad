#pragma once

#include "plan/plan.h"

/* With `rom` set: finds the BIOS a place, and keeps the overlays within its reach. */
bool bios_plan(struct bios_place *place, const struct memory_map *map, struct problem *problem);
