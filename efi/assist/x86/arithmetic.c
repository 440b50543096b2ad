/* Adding, subtracting and logic. */
#include "assist/x86/execute.h"

#define TOP_OF_LOW_NIBBLE 0x08

/* In the order of their encoding. */
enum operation {
    ADD,
    OR,
    ADC,
    SBB,
    AND,
    SUB,
    XOR,
    CMP
};

static uint64_t calculate(struct instruction *in, enum operation operation, uint64_t a, uint64_t b)
{
    bool carry = (operation == ADC || operation == SBB) && in->flags & FLAG_CF;
    uint64_t result, carries = 0; /* a bit for each column that carries or borrows */

    if (operation == ADD || operation == ADC) {
        result = a + b + carry;
        carries = (a & b) | ((a | b) & ~result);
    } else if (operation == SUB || operation == SBB || operation == CMP) {
        result = a - b - carry;
        carries = (~a & b) | ((~a | b) & result);
    } else {
        result = operation == AND ? a & b : operation == OR ? a | b : a ^ b;
    }
    set_flag(in, FLAG_CF, sign_of(carries, in->size));
    set_flag(in, FLAG_AF, carries & TOP_OF_LOW_NIBBLE);
    /* The sign is wrong if the carry into its column differs from the carry out of it. */
    set_flag(in, FLAG_OF, sign_of(carries ^ carries << 1, in->size));
    return set_result_flags(in, result);
}

void compare_values(struct instruction *in, uint64_t left, uint64_t right)
{
    calculate(in, CMP, left, right);
}

static void apply_to_rm(struct instruction *in, enum operation operation, uint64_t value)
{
    if (operation == CMP)
        compare_values(in, get_rm(in), value);
    else
        set_rm(in, calculate(in, operation, get_rm_to_change(in), value));
}

void do_alu(struct instruction *in)
{
    enum operation operation = middle_field(in->opcode);

    if (in->opcode & OPCODE_TO_REG) {
        uint64_t result = calculate(in, operation, get_reg(in), get_rm(in));

        if (operation != CMP)
            set_register(in, in->reg, result);
    } else {
        apply_to_rm(in, operation, get_reg(in));
    }
}

void do_alu_immediate(struct instruction *in)
{
    apply_to_rm(in, in->digit, in->immediate);
}

void do_test(struct instruction *in)
{
    calculate(in, AND, get_rm(in), get_reg(in));
}

void do_test_immediate(struct instruction *in)
{
    calculate(in, AND, get_rm(in), in->immediate);
}

void do_inc_dec(struct instruction *in)
{
    bool carry = in->flags & FLAG_CF;

    apply_to_rm(in, in->digit ? SUB : ADD, 1);
    set_flag(in, FLAG_CF, carry);
}

void do_not(struct instruction *in)
{
    set_rm(in, ~get_rm_to_change(in));
}

void do_neg(struct instruction *in)
{
    set_rm(in, calculate(in, SUB, 0, get_rm_to_change(in)));
}

void do_xadd(struct instruction *in)
{
    uint64_t old = get_rm_to_change(in);

    set_rm(in, calculate(in, ADD, old, get_reg(in)));
    if (in->in_memory || in->rm != in->reg)
        set_register(in, in->reg, old);
}

void do_cmpxchg(struct instruction *in)
{
    uint64_t old = get_rm_to_change(in);

    compare_values(in, get_register(in, RAX, in->size), old);
    if (in->flags & FLAG_ZF) {
        set_rm(in, get_reg(in));
        return;
    }
    if (in->in_memory) /* a locked read is always followed by a write */
        set_rm(in, old);
    set_register(in, RAX, old);
}
