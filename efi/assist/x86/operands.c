#include "assist/x86/instruction.h"

/* Without REX, byte registers 4 to 7 are AH, CH, DH and BH. */
static bool is_high_byte(const struct instruction *in, unsigned number, unsigned size)
{
    return size == 1 && !in->rex && number >= RSP;
}

uint64_t get_register(const struct instruction *in, unsigned number, unsigned size)
{
    const uint64_t *registers = in->step.cpu->registers;

    if (is_high_byte(in, number, size))
        return (uint8_t)(registers[number - RSP] >> 8);
    return registers[number] & all_ones(size);
}

void set_register(struct instruction *in, unsigned number, uint64_t value)
{
    if (is_high_byte(in, number, in->size))
        write_general(&in->step, number - RSP, 2, value << 8 | get_register(in, number - RSP, 1));
    else
        write_general(&in->step, number, in->size, value);
}

uint64_t get_reg(const struct instruction *in)
{
    return get_register(in, in->reg, in->size);
}

uint64_t get_rm_sized(struct instruction *in, unsigned size, enum access access)
{
    if (!in->in_memory)
        return get_register(in, in->rm, size);
    return memory_get(&in->step, in->segment, rm_offset(in), size, access);
}

uint64_t get_rm(struct instruction *in)
{
    return get_rm_sized(in, in->size, ACCESS_READ);
}

uint64_t get_rm_to_change(struct instruction *in)
{
    return get_rm_sized(in, in->size, ACCESS_WRITE);
}

void set_rm(struct instruction *in, uint64_t value)
{
    if (in->in_memory)
        memory_put(&in->step, in->segment, rm_offset(in), in->size, value);
    else
        set_register(in, in->rm, value);
}
