/* Multiplying and dividing, where a number can be twice as wide as an operand. */
#include "assist/x86/execute.h"

#define DIGIT_SIGNED 1 /* IMUL and IDIV follow MUL and DIV */

typedef unsigned __int128 wide;

static wide widen(const struct instruction *in, uint64_t value, bool is_signed)
{
    return is_signed ? (wide)sign_extend(value, in->size) : value & all_ones(in->size);
}

static wide multiply(struct instruction *in, uint64_t a, uint64_t b, bool is_signed)
{
    wide product = widen(in, a, is_signed) * widen(in, b, is_signed);

    set_flag(in, FLAG_CF | FLAG_OF, product != widen(in, product, is_signed));
    return product;
}

/* AH:AL, DX:AX, EDX:EAX or RDX:RAX. */
static void set_pair(struct instruction *in, uint64_t high, uint64_t low)
{
    if (in->size == 1) {
        write_general(&in->step, RAX, 2, high << 8 | (uint8_t)low);
    } else {
        set_register(in, RDX, high);
        set_register(in, RAX, low);
    }
}

void do_mul_wide(struct instruction *in)
{
    wide product = multiply(in, in->step.cpu->registers[RAX], get_rm(in), in->digit & DIGIT_SIGNED);

    set_pair(in, product >> 8 * in->size, product);
}

void do_imul(struct instruction *in)
{
    set_register(in, in->reg, multiply(in, get_reg(in), get_rm(in), true));
}

void do_imul_immediate(struct instruction *in)
{
    set_register(in, in->reg, multiply(in, in->immediate, get_rm(in), true));
}

/* Divides the magnitudes, and then gives the results their signs. */
void do_divide(struct instruction *in)
{
    const uint64_t *registers = in->step.cpu->registers;
    bool is_signed = in->digit & DIGIT_SIGNED;
    uint64_t high = in->size == 1 ? registers[RAX] >> 8 : registers[RDX];
    wide dividend = widen(in, high, is_signed) << 8 * in->size | widen(in, registers[RAX], false);
    uint64_t divisor = widen(in, get_rm(in), is_signed);
    bool dividend_is_negative = is_signed && sign_of(high, in->size);
    bool divisor_is_negative = is_signed && sign_of(divisor, in->size);
    bool quotient_is_negative = dividend_is_negative != divisor_is_negative;

    if (dividend_is_negative)
        dividend = -dividend;
    if (divisor_is_negative)
        divisor = -divisor;

    uint64_t quotient = dividend, remainder = dividend >> 64;
    uint64_t largest = (all_ones(in->size) >> is_signed) + quotient_is_negative;

    /* The host's own DIV would fault. */
    if (remainder >= divisor) {
        step_raise(&in->step, EXC_DE, 0);
        return;
    }
    __asm__("divq %2" : "+a"(quotient), "+d"(remainder) : "r"(divisor) : "cc");
    if (quotient > largest)
        step_raise(&in->step, EXC_DE, 0);
    set_pair(in, dividend_is_negative ? -remainder : remainder,
             quotient_is_negative ? -quotient : quotient);
}
