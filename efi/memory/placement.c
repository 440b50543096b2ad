#include "memory/placement.h"

#include "text/bytes.h"

static uint64_t end_of(const struct placement *placement)
{
    return (uint64_t)placement->address + placement->size;
}

static bool check_target(const struct placement *placement, const struct memory_map *map,
                         enum memory_use strongest, struct problem *problem)
{
    unsigned long long start = placement->address, last = end_of(placement) - 1;
    unsigned long long reach = memory_map_reach(map, start, strongest);

    if (reach > last)
        return true;

    const struct memory_range *obstacle = memory_map_find(map, reach);
    if (!obstacle)
        return refuse(problem, "%s needs %llXh-%llXh, but there is no memory at %llXh",
                      placement->name, start, last, reach);
    return refuse(problem, "%s needs %llXh-%llXh, but the firmware keeps %llXh-%llXh (%s)",
                  placement->name, start, last, (unsigned long long)obstacle->start,
                  (unsigned long long)obstacle->end - 1, memory_use_name(obstacle->use));
}

static bool overwrites_source(const struct placement *earlier, const struct placement *later)
{
    uint64_t source = (uintptr_t)later->source;

    return later->source_size && earlier->address < source + later->source_size &&
           source < end_of(earlier);
}

bool placements_check(const struct placement *placements, size_t count,
                      const struct memory_map *map, enum memory_use strongest,
                      struct problem *problem)
{
    for (size_t i = 0; i < count; i++) {
        const struct placement *placement = &placements[i];

        if (!placement->size)
            continue;
        if (!check_target(placement, map, strongest, problem))
            return false;
        for (size_t later = i + 1; later < count; later++)
            if (overwrites_source(placement, &placements[later]))
                return refuse(problem, "%s needs %Xh-%llXh, where %s waits to be copied",
                              placement->name, placement->address,
                              (unsigned long long)end_of(placement) - 1, placements[later].name);
    }
    return true;
}

void placements_carry_out(const struct placement *placements, size_t count)
{
    for (const struct placement *each = placements; each < placements + count; each++) {
        char *target = (char *)(uintptr_t)each->address;

        memmove(target, each->source, each->source_size);
        memset(target + each->source_size, 0, each->size - each->source_size);
    }
}
