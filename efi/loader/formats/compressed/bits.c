#include "loader/formats/compressed/bits.h"

#include "text/bytes.h"

static bool has_byte(struct bits *in)
{
    if (in->next == in->end) {
        size_t size = in->supply->next_piece(in->supply, &in->next);

        in->end = size ? in->next + size : in->next;
    }
    return in->next != in->end;
}

struct bits bits_filled_slowly(struct bits in)
{
    for (; !bits_ran_out(&in) && in.count < BITS_IN_HAND && has_byte(&in); in.count += BYTE_BITS)
        in.hand |= (uint64_t)*in.next++ << in.count;
    return in;
}

unsigned bits_read(struct bits *in, unsigned count)
{
    *in = bits_filled_slowly(*in);
    return bits_take(in, count);
}

void bits_align(struct bits *in)
{
    bits_take(in, (unsigned)in->count % BYTE_BITS);
}

void bits_copy(struct bits *in, uint8_t *to, size_t size)
{
    for (size_t done = 0, run; done < size && !bits_ran_out(in); done += run) {
        if (in->count || !has_byte(in)) {
            uint8_t byte = bits_take(in, BYTE_BITS);

            run = 1;
            if (to)
                to[done] = byte;
        } else {
            run = lesser(in->end - in->next, size - done);
            if (to)
                memcpy(to + done, in->next, run);
            in->next += run;
            in->hand = 0;
        }
    }
}
