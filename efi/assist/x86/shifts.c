/* Shifts and rotates, a bit at a time as on the 8086: they differ only in the bit that comes in. */
#include "assist/x86/execute.h"

#define DOUBLE_BY_CL 1
#define DOUBLE_RIGHT 8

/* In the order of their encoding, but for the last two. The odd ones go right. */
enum shift {
    ROL,
    ROR,
    RCL,
    RCR,
    SHL,
    SHR,
    SAL,
    SAR,
    SHLD,
    SHRD
};

static void shift_rm(struct instruction *in, enum shift shift, unsigned count)
{
    unsigned top = 8 * in->size - 1;
    uint64_t value = get_rm_to_change(in), filler = get_reg(in);
    bool goes_right = shift % 2;

    count %= in->size == 8 ? 64 : 32;
    for (unsigned n = 0; n < count; n++) {
        bool sign = sign_of(value, in->size), leaving = goes_right ? value & 1 : sign;
        uint64_t entering = 0;

        if (shift == ROL || shift == ROR)
            entering = leaving;
        else if (shift == RCL || shift == RCR)
            entering = in->flags & FLAG_CF;
        else if (shift == SAR)
            entering = sign;
        else if (shift == SHLD)
            entering = sign_of(filler << n, in->size);
        else if (shift == SHRD)
            entering = filler >> n & 1;
        value = goes_right ? value >> 1 | entering << top : value << 1 | entering;
        set_flag(in, FLAG_CF, leaving);
        set_flag(in, FLAG_OF, sign != sign_of(value, in->size));
    }
    if (count && shift >= SHL)
        set_result_flags(in, value);
    set_rm(in, value);
}

void do_shift_immediate(struct instruction *in)
{
    shift_rm(in, in->digit, in->immediate);
}

void do_shift_once(struct instruction *in)
{
    shift_rm(in, in->digit, 1);
}

void do_shift_cl(struct instruction *in)
{
    shift_rm(in, in->digit, get_register(in, RCX, 1));
}

void do_shift_double(struct instruction *in)
{
    shift_rm(in, in->opcode & DOUBLE_RIGHT ? SHRD : SHLD,
             in->opcode & DOUBLE_BY_CL ? get_register(in, RCX, 1) : in->immediate);
}
