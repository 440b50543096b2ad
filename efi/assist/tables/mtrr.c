/* The Intel SDM, volume 3, "Memory Type Range Registers". */
#include "assist/tables/mtrr.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "memory/map.h"

#define IA32_MTRRCAP           0x0fe
#define MTRRCAP_VCNT           0x0ff
#define IA32_MTRR_PHYSBASE0    0x200 /* each is followed by its mask */
#define PHYSMASK_V             0x800
#define IA32_MTRR_FIX64K_00000 0x250
#define IA32_MTRR_FIX16K_80000 0x258
#define IA32_MTRR_FIX4K_C0000  0x268
#define IA32_MTRR_DEF_TYPE     0x2ff
#define DEF_TYPE_FE            0x400
#define DEF_TYPE_E             0x800
#define TYPE_MASK              0x007

#define TYPES_PER_REGISTER 8

static const struct fixed_group {
    uint32_t start, step, first_msr;
    unsigned first_index, count;
} groups[] = {
    {0xc0000, 4 * KIB, IA32_MTRR_FIX4K_C0000, 3, 8},
    {0x80000, 16 * KIB, IA32_MTRR_FIX16K_80000, 1, 2},
    {0x00000, 64 * KIB, IA32_MTRR_FIX64K_00000, 0, 1},
};

void mtrrs_read(struct mtrrs *mtrrs, uint64_t (*read_msr)(uint32_t msr))
{
    mtrrs->default_type = read_msr(IA32_MTRR_DEF_TYPE);
    mtrrs->variable_count = lesser(read_msr(IA32_MTRRCAP) & MTRRCAP_VCNT, MAX_VARIABLE_MTRRS);
    for (unsigned i = 0; i < mtrrs->variable_count; i++) {
        mtrrs->variable[i].base = read_msr(IA32_MTRR_PHYSBASE0 + 2 * i);
        mtrrs->variable[i].mask = read_msr(IA32_MTRR_PHYSBASE0 + 2 * i + 1);
    }
    for (size_t i = 0; mtrrs->default_type & DEF_TYPE_FE && i < sizeof(groups) / sizeof(*groups);
         i++)
        for (unsigned each = 0; each < groups[i].count; each++)
            mtrrs->fixed[groups[i].first_index + each] = read_msr(groups[i].first_msr + each);
}

static enum memory_type fixed_type(const struct mtrrs *mtrrs, uint32_t address)
{
    const struct fixed_group *group = groups;

    while (address < group->start)
        group++;

    unsigned range = (address - group->start) / group->step;
    uint64_t types = mtrrs->fixed[group->first_index + range / TYPES_PER_REGISTER];
    return types >> range % TYPES_PER_REGISTER * 8 & TYPE_MASK;
}

enum memory_type mtrr_type(const struct mtrrs *mtrrs, uint64_t start, uint64_t size)
{
    enum memory_type found = TYPE_MIXED;

    if (!(mtrrs->default_type & DEF_TYPE_E))
        return TYPE_UNCACHED;
    if (mtrrs->default_type & DEF_TYPE_FE && start < EXTENDED_MEMORY)
        return size > PAGE_SIZE ? TYPE_MIXED : fixed_type(mtrrs, start);

    for (unsigned i = 0; i < mtrrs->variable_count; i++) {
        uint64_t base = mtrrs->variable[i].base, mask = mtrrs->variable[i].mask;

        if (!(mask & PHYSMASK_V) || (start ^ base) & align_down(mask, size))
            continue;
        if (align_down(mask, PAGE_SIZE) % size)
            return TYPE_MIXED;
        /* Where ranges overlap, uncached wins, and write-through wins over write-back. */
        found = lesser(found, base & TYPE_MASK);
    }
    return found == TYPE_MIXED ? mtrrs->default_type & TYPE_MASK : found;
}

uint64_t *mtrr_register(struct mtrrs *mtrrs, uint32_t msr)
{
    uint32_t range = (msr - IA32_MTRR_PHYSBASE0) / 2;

    if (range < mtrrs->variable_count)
        return msr % 2 ? &mtrrs->variable[range].mask : &mtrrs->variable[range].base;
    for (size_t i = 0; i < sizeof(groups) / sizeof(*groups); i++)
        if (msr - groups[i].first_msr < groups[i].count)
            return &mtrrs->fixed[groups[i].first_index + msr - groups[i].first_msr];
    return msr == IA32_MTRR_DEF_TYPE ? &mtrrs->default_type : NULL;
}

static bool is_type(uint8_t type)
{
    return type <= TYPE_WRITE_COMBINING || (type >= TYPE_WRITE_THROUGH && type <= TYPE_WRITE_BACK);
}

bool mtrr_write(struct mtrrs *mtrrs, uint32_t msr, uint64_t value)
{
    bool is_fixed = msr >= IA32_MTRR_FIX64K_00000 && msr != IA32_MTRR_DEF_TYPE;

    /* AMD has further bits in a fixed range's byte. A mask has a 0 in that place. */
    for (unsigned i = 0; i < (is_fixed ? TYPES_PER_REGISTER : 1); i++)
        if (!is_type(value >> i * BYTE_BITS & (is_fixed ? TYPE_MASK : UINT8_MAX)))
            return false;
    *mtrr_register(mtrrs, msr) = value;
    return true;
}
