/*
 * The string instructions. An exit is dear, so REP is served for many elements at once, in runs
 * that stay within a page and so need only one look at the segment and the page tables.
 */
#include <hw/memory_map.h>

#include "assist/x86/execute.h"

#define BYTES_PER_EXIT PAGE_SIZE

enum string {
    INS = 0x6c,
    OUTS = 0x6e,
    MOVS = 0xa4,
    CMPS = 0xa6,
    STOS = 0xaa,
    LODS = 0xac,
    SCAS = 0xae
};

struct run {
    enum string kind;
    bool has_source, has_destination, goes_down;
    enum access destination_access;
    unsigned count;
    struct place source, destination; /* from their lowest address, whichever the direction */
};

static uint64_t get_index(const struct instruction *in, enum general_register number)
{
    return get_register(in, number, in->address_size);
}

static void add_to_index(struct instruction *in, enum general_register number, int distance)
{
    write_general(&in->step, number, in->address_size, get_index(in, number) + distance);
}

static uint64_t lowest_offset(const struct instruction *in, const struct run *run, uint64_t offset)
{
    return run->goes_down ? offset - (run->count - 1) * in->size : offset;
}

/* Ends the run before it leaves the page, and before the offset wraps around or faults. */
static void shorten(const struct instruction *in, struct run *run, enum segment_register segment,
                    uint64_t offset, enum access access)
{
    const struct processor *cpu = in->step.cpu;
    uint64_t linear = linear_of(cpu, segment, offset);
    /* How far the last element may start from the first. */
    uint64_t in_page = run->goes_down ? linear % PAGE_SIZE : left_in_page(linear) - in->size;
    uint64_t to_wrap = run->goes_down ? offset : all_ones(in->address_size) - offset;
    uint64_t reach = left_in_page(linear) < in->size ? 0 : in_page < to_wrap ? in_page : to_wrap;

    if (run->count > reach / in->size + 1)
        run->count = reach / in->size + 1;
    while (run->count > 1 && !segment_allows(cpu, segment, lowest_offset(in, run, offset),
                                             run->count * in->size, access))
        run->count /= 2;
}

/* Any fault comes here, before a port is read and its data would be lost. */
static void place_run(struct instruction *in, struct run *run)
{
    uint64_t source = get_index(in, RSI), destination = get_index(in, RDI);

    if (run->has_source)
        shorten(in, run, in->segment, source, ACCESS_READ);
    if (run->has_destination)
        shorten(in, run, ES, destination, run->destination_access);
    if (run->has_source)
        run->source = place_in_segment(&in->step, in->segment, lowest_offset(in, run, source),
                                       in->size, run->count, ACCESS_READ);
    if (run->has_destination)
        run->destination = place_in_segment(&in->step, ES, lowest_offset(in, run, destination),
                                            in->size, run->count, run->destination_access);
}

static bool is_vga(uint64_t address)
{
    return address >= GRAPHICS_WINDOW && address < VIDEO_WINDOWS_END;
}

/* Within the VGA, each write stores what the read before it left in the latches. */
static bool can_go_at_once(const struct run *run, unsigned size)
{
    uint64_t from = run->source.physical[0], to = run->destination.physical[0];
    bool is_within_vga = is_vga(from) && is_vga(to);
    bool overlaps = to - from < size || from - to < size;

    return run->count > 1 && !run->goes_down &&
           (run->kind == STOS || run->kind == INS || run->kind == OUTS ||
            (run->kind == MOVS && !is_within_vga && !overlaps));
}

static void do_at_once(struct instruction *in, const struct run *run, unsigned size)
{
    uint64_t buffer[BYTES_PER_EXIT / sizeof(uint64_t)];
    uint16_t port = get_register(in, RDX, 2);

    if (run->has_source) {
        place_read(&in->step, &run->source, 0, buffer, size);
    } else if (run->kind == INS) {
        in->step.bus->in_many(port, in->size, buffer, run->count);
    } else {
        uint64_t pattern = UINT64_MAX / all_ones(in->size) * get_register(in, RAX, in->size);

        for (unsigned n = 0; n * sizeof pattern < size; n++)
            buffer[n] = pattern;
    }
    if (run->has_destination)
        place_write(&in->step, &run->destination, 0, buffer, size);
    else if (!failed(&in->step))
        in->step.bus->out_many(port, in->size, buffer, run->count);
}

/* Returns false if a comparison ends the repetition. */
static bool do_element(struct instruction *in, const struct run *run, unsigned at)
{
    struct step *step = &in->step;
    uint16_t port = get_register(in, RDX, 2);
    uint64_t value = run->has_source    ? place_get(step, &run->source, at, in->size)
                     : run->kind == INS ? step->bus->in(port, in->size)
                                        : get_register(in, RAX, in->size);

    if (failed(step))
        return false;
    if (run->kind == OUTS) {
        step->bus->out(port, in->size, value);
    } else if (run->kind == LODS) {
        set_register(in, RAX, value);
    } else if (run->destination_access == ACCESS_WRITE) {
        place_put(step, &run->destination, at, in->size, value);
    } else {
        compare_values(in, value, place_get(step, &run->destination, at, in->size));
        return (in->repeat == PREFIX_REP) == (bool)(in->flags & FLAG_ZF);
    }
    return true;
}

static void advance(struct instruction *in, const struct run *run, int count)
{
    int distance = (run->goes_down ? -count : count) * in->size;

    if (run->has_source)
        add_to_index(in, RSI, distance);
    if (run->has_destination)
        add_to_index(in, RDI, distance);
    if (in->repeat)
        add_to_index(in, RCX, -count);
}

/* Returns whether the instruction may go on. */
static bool do_run(struct instruction *in, struct run *run)
{
    bool goes_on = true;

    place_run(in, run);
    if (can_go_at_once(run, run->count * in->size)) {
        do_at_once(in, run, run->count * in->size);
        advance(in, run, run->count);
    } else {
        for (unsigned n = 0; n < run->count && goes_on && !failed(&in->step); n++) {
            goes_on = do_element(in, run, (run->goes_down ? run->count - 1 - n : n) * in->size);
            advance(in, run, 1);
        }
    }
    return goes_on && !failed(&in->step);
}

void do_string(struct instruction *in)
{
    enum string kind = in->opcode & ~OPCODE_WIDE;
    struct run run = {
        .kind = kind,
        .has_source = kind != INS && kind != STOS && kind != SCAS,
        .has_destination = kind != OUTS && kind != LODS,
        .goes_down = in->flags & FLAG_DF,
        .destination_access = kind == CMPS || kind == SCAS ? ACCESS_READ : ACCESS_WRITE,
    };

    if ((kind == INS || kind == OUTS) && in->size > 4)
        in->size = 4;

    uint64_t left = in->repeat ? get_index(in, RCX) : 1;
    unsigned allowed = in->flags & FLAG_TF ? 1 : BYTES_PER_EXIT / in->size;

    for (; left && allowed; left -= run.count, allowed -= run.count) {
        run.count = left < allowed ? left : allowed;
        if (!do_run(in, &run))
            return;
    }
    in->is_unfinished = left;
}
