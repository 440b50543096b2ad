#include "assist/x86/memory.h"

struct place place_at_linear(struct step *step, uint64_t linear, unsigned size, enum access access)
{
    uint64_t wrap = in_64_bit_mode(step->cpu) ? UINT64_MAX : UINT32_MAX;
    struct place place = {.in_first_page = left_in_page(linear)};

    if (size > place.in_first_page) {
        /* The first page faults first, but does not get dirty if the second one faults. */
        physical_of(step, linear & wrap, access | ACCESS_PROBE);
        place.physical[1] = physical_of(step, (linear + place.in_first_page) & wrap, access);
    }
    place.physical[0] = physical_of(step, linear & wrap, access);
    return place;
}

static bool checks_alignment(const struct processor *cpu)
{
    return cpu->cpl == 3 && cpu->cr0 & CR0_AM && cpu->rflags & FLAG_AC;
}

struct place place_in_segment(struct step *step, enum segment_register segment, uint64_t offset,
                              unsigned size, unsigned count, enum access access)
{
    uint64_t linear = linear_of(step->cpu, segment, offset);

    if (!segment_allows(step->cpu, segment, offset, size * count, access))
        step_raise(step, segment == SS ? EXC_SS : EXC_GP, 0);
    if (checks_alignment(step->cpu) && linear % size)
        step_raise(step, EXC_AC, 0);
    return place_at_linear(step, linear, size * count, access);
}

/* The next part of an access that stays within a page. Returns its size. */
static unsigned next_piece(const struct place *place, unsigned at, unsigned size, uint64_t *address)
{
    if (at >= place->in_first_page) {
        *address = place->physical[1] + at - place->in_first_page;
        return size;
    }
    *address = place->physical[0] + at;
    return at + size > place->in_first_page ? place->in_first_page - at : size;
}

void place_read(struct step *step, const struct place *place, unsigned at, void *to, unsigned size)
{
    uint64_t address;

    for (unsigned done = 0, piece; done < size && !failed(step); done += piece) {
        piece = next_piece(place, at + done, size - done, &address);
        if (!step->bus->read(address, (uint8_t *)to + done, piece))
            step_fail(step, OUTCOME_FORBIDDEN);
    }
}

void place_write(struct step *step, const struct place *place, unsigned at, const void *from,
                 unsigned size)
{
    uint64_t address;

    for (unsigned done = 0, piece; done < size && !failed(step); done += piece) {
        piece = next_piece(place, at + done, size - done, &address);
        if (!step->bus->write(address, (const uint8_t *)from + done, piece))
            step_fail(step, OUTCOME_FORBIDDEN);
    }
}

uint64_t place_get(struct step *step, const struct place *place, unsigned at, unsigned size)
{
    uint64_t value = 0;

    place_read(step, place, at, &value, size);
    return value;
}

void place_put(struct step *step, const struct place *place, unsigned at, unsigned size,
               uint64_t value)
{
    place_write(step, place, at, &value, size);
}

uint64_t memory_get(struct step *step, enum segment_register segment, uint64_t offset,
                    unsigned size, enum access access)
{
    struct place place = place_in_segment(step, segment, offset, size, 1, access);

    return place_get(step, &place, 0, size);
}

void memory_put(struct step *step, enum segment_register segment, uint64_t offset, unsigned size,
                uint64_t value)
{
    struct place place = place_in_segment(step, segment, offset, size, 1, ACCESS_WRITE);

    place_put(step, &place, 0, size, value);
}
