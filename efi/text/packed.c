#include "text/packed.h"

#include <stddef.h>

#define IS_REPEAT       0x80
#define LENGTH_SHIFT    4
#define LENGTH_MASK     0x07
#define DISTANCE_MASK   0x0f
#define SHORTEST_REPEAT 3

void *unpack(void *to, const struct packed *packed)
{
    const uint8_t *next = packed->bytes;

    for (uint8_t *out = to; to && out < (uint8_t *)to + packed->size;) {
        unsigned command = *next++;
        const uint8_t *from = next;
        size_t length = command + 1;

        if (command & IS_REPEAT) {
            from = out - ((command & DISTANCE_MASK) << 8 | *next++) - 1;
            length = command >> LENGTH_SHIFT & LENGTH_MASK;
            length += SHORTEST_REPEAT + (length == LENGTH_MASK ? *next++ : 0);
        } else {
            next += length;
        }
        /* A byte at a time: a repeat may run into what it has just written. */
        for (const uint8_t *end = from + length; from < end;)
            *out++ = *from++;
    }
    return to;
}
