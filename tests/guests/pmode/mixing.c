/* Runs the same C in every mode and prints what it got. With mixing_other.c and mixing_asm.S. */
#include <pmode/pmode.h>

int count_elsewhere(void);
int from_assembler(void);

static int counter;

__attribute__((weak)) const char *replaceable(void)
{
    return "weak";
}

/* Has a namesake in the other file. */
__attribute__((noinline)) static int helper(int value)
{
    return value + 1;
}

static int twice(int value)
{
    return 2 * value;
}

int (*volatile operations[])(int) = {helper, twice};

__attribute__((noinline)) static const char *choose(int value)
{
    switch (value) {
    case 0:
        return "zero";
    case 1:
        putchar('<');
        return "one";
    case 2:
        return "two: call twice";
    case 3:
        putchar('>');
        return "three";
    default:
        return "many";
    }
}

static void formats(void)
{
    char text[8];
    int length = snprintf(text, sizeof text, "%s", "0123456789");

    printf("[%5d|%-5d|%05d|%+d|% d|%.3d|%.0d|%*d]", -42, 42, -42, 7, 7, 5, 0, -3, 1);
    printf("[%#.3o|%#.0o|%#o|%#05o]", 8, 0, 0, 8);
    printf("[%x|%#X|%#o|%hhd|%hu|%lu|%p]", 0xbeef, 0xbeef, 8, (char)-1, (unsigned short)-1,
           4000000000UL, (void *)0x10);
    printf("[%lld|%llx|%c|%4s|%.2s|%%|%s|%d|%f %d]", INT64_MIN, UINT64_MAX, 'c', "ab", "abc", text,
           length, 1.5, 9);
}

static void arithmetic(void)
{
    volatile uint64_t big = 0xfedcba9876543210, divisor = 0x123456789;
    volatile int64_t negative = -10000000000007;
    volatile double root = 2.25;
    char *end;
    unsigned long number = strtoul(" 0x1Fz", &end, 0);

    printf("[%llu|%llu|%lld|%lld|%d|%lu%s|%d]", big / divisor, big % divisor, negative / 1000,
           negative % 1000, (int)(root * root * 16), number, end, atoi("-12"));
}

static int visit(void)
{
    static int visits;
    uint8_t code_width;

    /* In 16-bit code the immediate ends after two bytes, and the other two are INC AX. */
    __asm__ volatile(".byte 0xb8, 16, 0, 0x40, 0x40" : "=a"(code_width));
    visits++;
    counter += 10;
    printf("mode %d ring %u width %d visit %d counter %d other %d\n", cpu_mode(), cpu_ring(),
           code_width == 16 ? 32 : 16, visits, counter, count_elsewhere());
    printf("calls %d %d %s %s %d\n", operations[0](5), operations[1](5), choose(operations[0](1)),
           replaceable(), from_assembler());
    formats();
    arithmetic();
    putchar('\n');
    return visits;
}

static int go_outward(void)
{
    ring_run(3, visit);
    return v86_run(visit, NULL);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        printf("argument <%s>\n", argv[i]);
    visit();
    pmode_run16(visit);
    pmode_run(visit);
    return pmode_run(go_outward);
}
