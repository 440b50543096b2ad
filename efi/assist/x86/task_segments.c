/* Intel SDM volume 3, "Exception Conditions Checked During a Task Switch". */
#include "assist/x86/task_segments.h"

#include <hw/memory_map.h>

#include "text/bytes.h"

#define RIGHTS_BITS 0x00f0ff00

static bool is_null(uint16_t selector)
{
    return !(selector & ~SELECTOR_RPL);
}

static uint64_t descriptor_address(const struct processor *cpu, uint16_t selector)
{
    uint64_t table = selector & SELECTOR_LOCAL ? cpu->segments[LDTR].base : cpu->gdtr.base;

    return table + (selector & -DESCRIPTOR_SIZE);
}

struct cached_segment read_descriptor(struct step *step, uint16_t selector)
{
    const struct processor *cpu = step->cpu;
    uint32_t limit = selector & SELECTOR_LOCAL ? cpu->segments[LDTR].limit : cpu->gdtr.limit;

    if (is_null(selector) || (selector | (DESCRIPTOR_SIZE - 1U)) > limit)
        raise_about(step, EXC_TS, selector);

    struct place place =
        place_at_linear(step, descriptor_address(cpu, selector), DESCRIPTOR_SIZE, ACCESS_SYSTEM);
    uint64_t descriptor = place_get(step, &place, 0, DESCRIPTOR_SIZE);
    struct segment segment = segment_decode(descriptor);

    return (struct cached_segment){
        .base = segment.base,
        .limit = segment.page_granular ? (segment.limit + 1) * PAGE_SIZE - 1 : segment.limit,
        .rights = descriptor >> 32 & RIGHTS_BITS,
        .selector = selector,
    };
}

struct place place_type_byte(struct step *step, uint16_t selector)
{
    return place_at_linear(step, descriptor_address(step->cpu, selector) + DESCRIPTOR_TYPE_BYTE, 1,
                           ACCESS_SYSTEM | ACCESS_WRITE);
}

static bool suits(enum segment_register target, const struct cached_segment *segment, unsigned cpl)
{
    uint32_t rights = segment->rights;
    unsigned dpl = rights >> DESCRIPTOR_DPL_SHIFT & DESCRIPTOR_DPL_MASK;
    unsigned rpl = segment->selector & SELECTOR_RPL;
    bool is_code = rights & RIGHTS_CODE, conforms = is_code && rights & RIGHTS_CONFORMING;

    if (target == LDTR)
        return type_of(segment) == SEG_LDT && rights & DESCRIPTOR_PRESENT;
    if (!(rights & DESCRIPTOR_CODE_OR_DATA))
        return false;
    if (target == CS)
        return is_code && (conforms ? dpl <= cpl : dpl == cpl);
    if (target == SS)
        return !is_code && rights & RIGHTS_WRITABLE && dpl == cpl && rpl == cpl;
    return (!is_code || rights & RIGHTS_READABLE) && (conforms || (dpl >= cpl && dpl >= rpl));
}

/* VT-x enters no guest without a code segment, and takes the CPL from the stack's DPL. */
static uint32_t rights_when_empty(enum segment_register target, unsigned cpl)
{
    if (target == CS)
        return descriptor_access(SEG_CODE_XR, cpl, false) | DESCRIPTOR_ACCESSED;
    return target == SS ? descriptor_access(0, cpl, true) : 0;
}

static void load_protected(struct step *step, enum segment_register target)
{
    struct processor *cpu = step->cpu;
    uint16_t selector = cpu->segments[target].selector;

    cpu->segments[target] = (struct cached_segment){.rights = rights_when_empty(target, cpu->cpl),
                                                    .selector = selector};
    if (is_null(selector) && target != CS && target != SS)
        return;

    struct cached_segment segment = read_descriptor(step, selector);

    if (!suits(target, &segment, cpu->cpl))
        raise_about(step, EXC_TS, selector);
    if (!(segment.rights & DESCRIPTOR_PRESENT))
        raise_about(step, target == SS ? EXC_SS : EXC_NP, selector);
    if (target != LDTR && !(segment.rights & DESCRIPTOR_ACCESSED)) {
        struct place type = place_type_byte(step, selector);

        segment.rights |= DESCRIPTOR_ACCESSED;
        place_put(step, &type, 0, 1, segment.rights >> DESCRIPTOR_TYPE_SHIFT);
    }
    if (!failed(step))
        cpu->segments[target] = segment;
}

static void load_virtual_8086(struct cached_segment *segment)
{
    segment->base = segment->selector << PARAGRAPH_SHIFT;
    segment->limit = SEGMENT_LIMIT_64K;
    segment->rights = descriptor_access(SEG_DATA_RW, 3, false) | DESCRIPTOR_ACCESSED;
}

void load_task_segments(struct step *step)
{
    /* The order of the checks differs from processor to processor. */
    static const uint8_t order[] = {LDTR, SS, CS, DS, ES, FS, GS};
    struct processor *cpu = step->cpu;
    bool is_virtual_8086 = cpu->rflags & FLAG_VM;

    cpu->cpl = is_virtual_8086 ? 3 : cpu->segments[CS].selector & SELECTOR_RPL;
    /* The first fault counts, but the switch is completed, so that its handler finds a stack. */
    for (unsigned n = 0; n < COUNT_OF(order); n++) {
        struct step load = {.cpu = cpu, .bus = step->bus};

        if (is_virtual_8086 && order[n] != LDTR)
            load_virtual_8086(&cpu->segments[order[n]]);
        else
            load_protected(&load, order[n]);
        if (!failed(step))
            *step = load;
    }
}
