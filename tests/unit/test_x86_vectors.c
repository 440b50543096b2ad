/* Each copy through the x87, MMX or SSE registers, emulated and on this very processor. */
#include "x86_test.h"

#define OPERAND      0xa0000
#define OPERAND_ROOM 32

/* FXSAVE's image. The last x87 instruction's addresses, in bytes 6 to 23, are not compared. */
struct __attribute__((aligned(16))) image {
    uint8_t control[6], addresses[18], mxcsr[8], registers[8 * 16 + 16 * 16], unused[96];
};

static struct image before, native, emulated;
static uint8_t operand[OPERAND_ROOM] __attribute__((aligned(16)));

static void prepare(void)
{
    static uint64_t seed = 1;
    int64_t number = -0x123456789abcdef;

    start_in(LONG_64);
    cpu.registers[RBX] = OPERAND;
    __asm__ volatile("fninit; fld1; fldpi; fildq %1; fxsave64 %0; fninit"
                     : "=m"(before)
                     : "m"(number));
    /* From ST(3) on. */
    for (size_t at = 3 * 16; at < sizeof before.registers; at++)
        before.registers[at] = random_below(&seed, 0x100);
    for (size_t at = 0; at < OPERAND_ROOM; at++)
        operand[at] = bus_memory[OPERAND + at] = random_below(&seed, 0x100);
}

static void compare(const uint8_t *start, const uint8_t *end)
{
    memcpy(bus_memory + FAKE_CODE, start, end - start);
    bus_log.count = 0;
    __asm__ volatile("fxrstor64 %0" : : "m"(before) : "memory");
    enum outcome outcome = emulate_instruction(&cpu, &fake_bus, &raised);
    __asm__ volatile("fxsave64 %0; fninit" : "=m"(emulated) : : "memory");

    assert_int_equal(outcome, OUTCOME_DONE);
    assert_int_equal(cpu.rip, FAKE_CODE + end - start);
    assert_int_equal(bus_log.count, 1);
    assert_memory_equal(emulated.control, native.control, sizeof native.control);
    assert_memory_equal(emulated.registers, native.registers, sizeof native.registers);
    assert_memory_equal(bus_memory + OPERAND, operand, OPERAND_ROOM);
}

#define CHECK(instruction)                                                            \
    do {                                                                              \
        const uint8_t *start, *end;                                                   \
                                                                                      \
        prepare();                                                                    \
        __asm__ volatile("fxrstor64 %3\n1: " instruction "\n2: fxsave64 %0; fninit\n" \
                         "lea 1b(%%rip), %1; lea 2b(%%rip), %2"                       \
                         : "=m"(native), "=r"(start), "=r"(end)                       \
                         : "m"(before), "b"(operand)                                  \
                         : "memory");                                                 \
        compare(start, end);                                                          \
    } while (0)

#define CHECK_STORE(mnemonic, from) CHECK(mnemonic " %%" from ", (%%rbx)")
#define CHECK_BOTH(mnemonic, name)       \
    CHECK(mnemonic " (%%rbx), %%" name); \
    CHECK_STORE(mnemonic, name)

TEST(mmx_moves)
{
    CHECK_BOTH("movd", "mm1");
    CHECK_BOTH("rex64 movd", "mm4");
    CHECK_BOTH("movq", "mm6");
    CHECK_STORE("movntq", "mm0");
}

TEST(sse_moves)
{
    CHECK_BOTH("movups", "xmm2");
    CHECK_BOTH("movupd", "xmm3");
    CHECK_BOTH("movaps", "xmm12");
    CHECK_BOTH("movapd", "xmm4");
    CHECK_BOTH("movdqa", "xmm5");
    CHECK_BOTH("movdqu", "xmm15");
    CHECK_BOTH("movd", "xmm6");
    CHECK_BOTH("movq", "xmm7");
    CHECK_BOTH("movss", "xmm8");
    CHECK_BOTH("movsd", "xmm9");
    CHECK_STORE("movntps", "xmm0");
    CHECK_STORE("movntpd", "xmm1");
    CHECK_STORE("movntdq", "xmm11");
}

TEST(x87_moves)
{
    CHECK("fildq (%%rbx)");
    CHECK("fistpq (%%rbx)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mmx_moves),
        cmocka_unit_test(sse_moves),
        cmocka_unit_test(x87_moves),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
