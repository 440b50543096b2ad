#include "resident/input/pointers.h"

int16_t counts_of_distance(int32_t distance, uint64_t units, int64_t *rest)
{
    if (!units || units > INT32_MAX) /* there is no such axis */
        return 0;

    int64_t whole = *rest + (int64_t)distance * COUNTS_PER_MILLIMETRE;
    int64_t counts = whole / (int64_t)units;
    *rest = whole - counts * (int64_t)units;
    return counts > INT16_MAX ? INT16_MAX : counts < -INT16_MAX ? -INT16_MAX : counts;
}

int16_t counts_of_place(uint64_t place, uint64_t least, uint64_t most)
{
    if (most <= least || place <= least)
        return 0;
    return place >= most ? COUNTS_PER_SURFACE
                         : (place - least) * COUNTS_PER_SURFACE / (most - least);
}
