/* Turns the distances and places of the firmware's pointers into a mouse's counts. */
#pragma once

#include <stdint.h>

/* What the firmware's own drivers take a mouse for. */
#define COUNTS_PER_MILLIMETRE 8
/* A stroke over a whole touchpad or screen is this many counts. */
#define COUNTS_PER_SURFACE 1024

/* `units` of the distance make a millimetre. `rest` carries what was less than a count. */
int16_t counts_of_distance(int32_t distance, uint64_t units, int64_t *rest);

/* From 0 to COUNTS_PER_SURFACE. */
int16_t counts_of_place(uint64_t place, uint64_t least, uint64_t most);
