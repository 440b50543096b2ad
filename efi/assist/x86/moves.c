/* Copies between registers, memory and ports. None changes a flag. */
#include "assist/x86/execute.h"

#define OFFSET_TO_MEMORY 2 /* in A0h to A3h */
#define EXTENDS_SIGN     8 /* MOVSX, not MOVZX */
#define PORT_OUT         2
#define PORT_IN_DX       8

void do_mov(struct instruction *in)
{
    if (in->opcode & OPCODE_TO_REG)
        set_register(in, in->reg, get_rm(in));
    else
        set_rm(in, get_reg(in));
}

void do_movnti(struct instruction *in)
{
    in->size = in->rex & REX_W ? 8 : 4;
    set_rm(in, get_reg(in));
}

void do_mov_offset(struct instruction *in)
{
    if (in->opcode & OFFSET_TO_MEMORY)
        set_rm(in, get_register(in, RAX, in->size));
    else
        set_register(in, RAX, get_rm(in));
}

void do_mov_immediate(struct instruction *in)
{
    set_rm(in, in->immediate);
}

void do_mov_from_segment(struct instruction *in)
{
    if (in->digit > GS)
        step_fail(&in->step, OUTCOME_UNSUPPORTED);
    if (in->in_memory)
        in->size = 2;
    set_rm(in, in->step.cpu->segments[in->digit].selector);
}

void do_movzx_movsx(struct instruction *in)
{
    unsigned size = in->opcode & OPCODE_WIDE ? 2 : 1;
    uint64_t value = get_rm_sized(in, size, ACCESS_READ);

    if (in->opcode & EXTENDS_SIGN)
        value = sign_extend(value, size);
    set_register(in, in->reg, value);
}

void do_movsxd(struct instruction *in)
{
    unsigned size = in->size < 4 ? in->size : 4;

    if (!in_64_bit_mode(in->step.cpu)) /* where this opcode is ARPL */
        step_fail(&in->step, OUTCOME_UNSUPPORTED);
    set_register(in, in->reg, sign_extend(get_rm_sized(in, size, ACCESS_READ), size));
}

void do_xchg(struct instruction *in)
{
    uint64_t old = get_rm_to_change(in);

    set_rm(in, get_reg(in));
    set_register(in, in->reg, old);
}

void do_xlat(struct instruction *in)
{
    in->in_memory = true;
    in->offset = in->step.cpu->registers[RBX] + get_register(in, RAX, 1);
    set_register(in, RAX, get_rm(in));
}

/* It reads and writes whether the condition holds or not. */
void do_cmov(struct instruction *in)
{
    uint64_t value = get_rm(in);

    set_register(in, in->reg, condition_holds(in) ? value : get_reg(in));
}

void do_setcc(struct instruction *in)
{
    set_rm(in, condition_holds(in));
}

void do_in_out(struct instruction *in)
{
    uint16_t port = in->opcode & PORT_IN_DX ? get_register(in, RDX, 2) : (uint8_t)in->immediate;

    if (in->size > 4)
        in->size = 4;
    if (in->opcode & PORT_OUT)
        in->step.bus->out(port, in->size, get_register(in, RAX, in->size));
    else
        set_register(in, RAX, in->step.bus->in(port, in->size));
}
