/* Reading numbers, as from a program's arguments. */
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

#define NOT_A_DIGIT INT_MAX
#define LOWER_CASE  ('a' - 'A')

static int digit_value(char character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    character |= LOWER_CASE;
    return character >= 'a' && character <= 'z' ? character - 'a' + 10 : NOT_A_DIGIT;
}

unsigned long strtoul(const char *text, char **end, int base)
{
    const char *next = text;
    unsigned long value = 0;
    bool overflow = false;

    while (*next == ' ' || (*next >= '\t' && *next <= '\r'))
        next++;
    bool negative = *next == '-';
    if (negative || *next == '+')
        next++;
    if ((base == 0 || base == 16) && next[0] == '0' && (next[1] | LOWER_CASE) == 'x' &&
        digit_value(next[2]) < 16) {
        base = 16;
        next += 2;
    } else if (base == 0) {
        base = *next == '0' ? 8 : 10;
    }
    for (; digit_value(*next) < base; text = ++next) {
        overflow |= __builtin_mul_overflow(value, (unsigned)base, &value);
        overflow |= __builtin_add_overflow(value, (unsigned)digit_value(*next), &value);
    }
    if (end)
        *end = (char *)text;
    if (overflow)
        return ULONG_MAX;
    return negative ? -value : value;
}

int atoi(const char *text)
{
    return strtoul(text, NULL, 10);
}
