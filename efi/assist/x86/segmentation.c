/* Bases, limits and types (Intel SDM volume 3, "Protection"). */
#include "assist/x86/memory.h"

/* Of a linear address. */
#define TOP_BIT_OF_4_LEVELS 47
#define TOP_BIT_OF_5_LEVELS 56

uint64_t linear_of(const struct processor *cpu, enum segment_register segment, uint64_t offset)
{
    uint64_t sum = cpu->segments[segment].base + offset;

    if (!in_64_bit_mode(cpu))
        return (uint32_t)sum;
    return segment == FS || segment == GS ? sum : offset;
}

/* The bits that paging does not translate must repeat the highest that it does. */
static bool is_canonical(const struct processor *cpu, int64_t linear)
{
    int64_t top = linear >> (cpu->cr4 & CR4_LA57 ? TOP_BIT_OF_5_LEVELS : TOP_BIT_OF_4_LEVELS);

    return top == 0 || top == -1;
}

static bool type_allows(uint32_t rights, enum access access)
{
    if (!(rights & DESCRIPTOR_PRESENT))
        return false;
    if (access & ACCESS_WRITE)
        return (rights & (RIGHTS_CODE | RIGHTS_WRITABLE)) == RIGHTS_WRITABLE;
    return access & ACCESS_FETCH || !(rights & RIGHTS_CODE) || rights & RIGHTS_READABLE;
}

bool segment_allows(const struct processor *cpu, enum segment_register segment, uint64_t offset,
                    unsigned size, enum access access)
{
    uint32_t rights = cpu->segments[segment].rights, limit = cpu->segments[segment].limit;
    uint64_t last = offset + size - 1;

    if (in_64_bit_mode(cpu))
        return is_canonical(cpu, linear_of(cpu, segment, offset)) &&
               is_canonical(cpu, linear_of(cpu, segment, last));
    if (cpu->cr0 & CR0_PE && !(cpu->rflags & FLAG_VM)) {
        if (!type_allows(rights, access))
            return false;
    } else if (!(rights & DESCRIPTOR_PRESENT)) {
        /* Protected mode left a null selector here, and with it no limit worth the name. */
        return last <= SEGMENT_LIMIT_64K;
    }
    /* Real mode too goes by the cached limit, which is all there is to "unreal" mode. */
    if ((rights & (RIGHTS_CODE | RIGHTS_EXPAND_DOWN)) == RIGHTS_EXPAND_DOWN)
        return offset > limit && last <= (rights & DESCRIPTOR_BIG ? UINT32_MAX : UINT16_MAX);
    return last <= limit;
}
