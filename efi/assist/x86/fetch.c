#include "assist/x86/instruction.h"

/* Reads on to the end of the page or the segment: what lies beyond may not be needed. */
static void fetch_more(struct instruction *in)
{
    struct step *step = &in->step;
    uint64_t offset = step->cpu->rip + in->fetched, linear = linear_of(step->cpu, CS, offset);
    unsigned size = LONGEST_INSTRUCTION - in->fetched;

    if (size > left_in_page(linear))
        size = left_in_page(linear);
    while (size && !segment_allows(step->cpu, CS, offset, size, ACCESS_FETCH))
        size--;
    if (!size)
        step_raise(step, EXC_GP, 0);

    /* The processor has been here, and has set the accessed bits. */
    struct place place = place_at_linear(step, linear, size, ACCESS_FETCH | ACCESS_PROBE);
    place_read(step, &place, 0, in->bytes + in->fetched, size);
    if (!failed(step))
        in->fetched += size;
}

uint8_t peek_byte(struct instruction *in)
{
    if (in->length == in->fetched)
        fetch_more(in);
    return failed(&in->step) ? 0 : in->bytes[in->length];
}

int64_t take_bytes(struct instruction *in, unsigned size)
{
    uint64_t value = 0;

    for (unsigned n = 0; n < size; n++) {
        value |= (uint64_t)peek_byte(in) << 8 * n;
        in->length += !failed(&in->step);
    }
    return size ? sign_extend(value, size) : 0;
}
