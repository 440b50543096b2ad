#include "text/packed.h"

#include <stddef.h>

#define IS_REPEAT       0x80
#define LENGTH_SHIFT    4
#define LENGTH_MASK     0x07
#define DISTANCE_MASK   0x0f
#define SHORTEST_REPEAT 3

typedef uintptr_t __attribute__((may_alias, aligned(1))) any_word;

/*
 * A repeat may run into what it has just written. Words may go past the length, where the next
 * command writes again, but not past the room.
 */
static inline void copy_forwards(uint8_t *to, const uint8_t *from, size_t length, size_t room)
{
    if ((uintptr_t)to - (uintptr_t)from >= sizeof(any_word) && room >= length + sizeof(any_word))
        for (size_t at = 0; at < length; at += sizeof(any_word))
            *(any_word *)(to + at) = *(const any_word *)(from + at);
    else
        for (size_t at = 0; at < length; at++)
            to[at] = from[at];
}

void *unpack(void *to, const struct packed *packed)
{
    const uint8_t *next = packed->bytes;

    if (!to)
        return NULL;
    for (uint8_t *out = to, *end = out + packed->size; out < end;) {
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
        copy_forwards(out, from, length, end - out);
        out += length;
    }
    return to;
}
