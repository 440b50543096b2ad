/* What gcc calls for arithmetic that has no instruction. Its own libgcc is 32-bit code only. */
#include <stddef.h>
#include <stdint.h>

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t quotient = 0;

    if (divisor <= UINT32_MAX) {
        /* Two DIVs, the first of which raises #DE for a zero as any division does. */
        uint32_t high = dividend >> 32, low, rest = high % (uint32_t)divisor;
        __asm__("divl %2"
                : "=a"(low), "+d"(rest)
                : "r"((uint32_t)divisor), "0"((uint32_t)dividend));
        quotient = (uint64_t)(high / (uint32_t)divisor) << 32 | low;
        dividend = rest;
    } else {
        for (int shift = 31; shift >= 0; shift--) {
            if (dividend >> shift >= divisor) {
                dividend -= divisor << shift;
                quotient |= 1U << shift;
            }
        }
    }
    if (remainder)
        *remainder = dividend;
    return quotient;
}

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor)
{
    return __udivmoddi4(dividend, divisor, NULL);
}

uint64_t __umoddi3(uint64_t dividend, uint64_t divisor)
{
    uint64_t remainder;
    __udivmoddi4(dividend, divisor, &remainder);
    return remainder;
}

static uint64_t magnitude(int64_t value)
{
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

int64_t __divmoddi4(int64_t dividend, int64_t divisor, int64_t *remainder)
{
    uint64_t rest, quotient = __udivmoddi4(magnitude(dividend), magnitude(divisor), &rest);

    *remainder = dividend < 0 ? -rest : rest;
    return (dividend < 0) != (divisor < 0) ? -quotient : quotient;
}

int64_t __divdi3(int64_t dividend, int64_t divisor)
{
    int64_t remainder;
    return __divmoddi4(dividend, divisor, &remainder);
}

int64_t __moddi3(int64_t dividend, int64_t divisor)
{
    int64_t remainder;
    __divmoddi4(dividend, divisor, &remainder);
    return remainder;
}

int __popcountsi2(uint32_t bits)
{
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}
