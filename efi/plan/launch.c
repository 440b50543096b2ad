#include "plan/launch.h"

const struct placement *placement_within(const struct launch *launch, uint64_t start, uint64_t end)
{
    for (size_t i = 0; i < launch->placement_count; i++) {
        const struct placement *placement = &launch->placements[i];

        if (start < (uint64_t)placement->address + placement->size && placement->address < end)
            return placement;
    }
    return NULL;
}
