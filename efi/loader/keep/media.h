#pragma once

#include "plan/launch.h"
#include "text/problem.h"

/* Hands the resident part each drive that is not plain RAM, with the buffers that it needs. */
bool media_prepare(const struct launch *launch, const struct memory_map *map,
                   struct problem *problem);
