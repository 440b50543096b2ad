/* Testing, changing and finding single bits. */
#include "assist/x86/execute.h"

#define SCAN_IN_REVERSE 1

/* In the order of their encoding. */
enum bit_operation {
    BT,
    BTS,
    BTR,
    BTC,
    BIT_OPERATIONS
};

static void test_bit(struct instruction *in, enum bit_operation operation, uint64_t number)
{
    uint64_t bit = 1ULL << number % (8ULL * in->size);
    uint64_t value = operation == BT ? get_rm(in) : get_rm_to_change(in);

    set_flag(in, FLAG_CF, value & bit);
    if (operation != BT)
        set_rm(in, operation == BTS ? value | bit : operation == BTR ? value & ~bit : value ^ bit);
}

/* A register's bit number is signed, and reaches beyond the operand. */
void do_bit_test(struct instruction *in)
{
    int64_t number = sign_extend(get_reg(in), in->size);

    in->offset += number >> 3 & -(int64_t)in->size;
    test_bit(in, middle_field(in->opcode) % BIT_OPERATIONS, number);
}

void do_bit_test_immediate(struct instruction *in)
{
    test_bit(in, in->digit % BIT_OPERATIONS, in->immediate);
}

void do_bit_scan(struct instruction *in)
{
    if (in->repeat == PREFIX_REP) /* TZCNT or LZCNT, but only on some processors */
        step_fail(&in->step, OUTCOME_UNSUPPORTED);

    uint64_t value = get_rm(in);

    set_flag(in, FLAG_ZF, !value);
    if (value)
        set_register(in, in->reg,
                     in->opcode & SCAN_IN_REVERSE ? 63 - __builtin_clzll(value)
                                                  : __builtin_ctzll(value));
}
