/* What Unicorn gets wrong is held against this very processor. */
#include "assist/x86/step.h"
#include "x86_test.h"

#define OPERAND 0xa0000
#define TRIES   4000

struct machine {
    uint64_t rax, rcx, rdx, memory, flags;
    const uint8_t *start, *end;
};

typedef void runner(struct machine *machine);

/* The instruction has its memory at (%rbx). The red zone is in the way of PUSHF. */
#define RUNNER(name, instruction)                                                         \
    static void name(struct machine *machine)                                             \
    {                                                                                     \
        __asm__ volatile("lea -128(%%rsp), %%rsp; push %3; popf\n"                        \
                         "1: " instruction "\n"                                           \
                         "2: pushf; pop %3; lea 128(%%rsp), %%rsp\n"                      \
                         "lea 1b(%%rip), %4; lea 2b(%%rip), %5"                           \
                         : "+a"(machine->rax), "+c"(machine->rcx), "+d"(machine->rdx),    \
                           "+S"(machine->flags), "=r"(machine->start), "=r"(machine->end) \
                         : "b"(&machine->memory)                                          \
                         : "memory", "cc");                                               \
    }

#define SHIFTS(name)                         \
    RUNNER(name##1, #name "b %%cl, (%%rbx)") \
    RUNNER(name##2, #name "w %%cl, (%%rbx)") \
    RUNNER(name##4, #name "l %%cl, (%%rbx)") \
    RUNNER(name##8, #name "q %%cl, (%%rbx)")
#define DOUBLE_SHIFTS(name)                        \
    RUNNER(name##2, #name " %%cl, %%dx, (%%rbx)")  \
    RUNNER(name##4, #name " %%cl, %%edx, (%%rbx)") \
    RUNNER(name##8, #name " %%cl, %%rdx, (%%rbx)")

SHIFTS(shl)
SHIFTS(shr)
SHIFTS(sar)
DOUBLE_SHIFTS(shld)
DOUBLE_SHIFTS(shrd)
RUNNER(locked_neg, "lock negl (%%rbx)")
RUNNER(cmpxchg4, "cmpxchg %%edx, (%%rbx)")
RUNNER(bsf4, "bsf (%%rbx), %%edx")
RUNNER(bsr4, "bsr (%%rbx), %%edx")
RUNNER(other_test, ".byte 0xf6, 0x0b, 0x81")
RUNNER(mov_with_rex_r, "rex.R movb $5, (%%rbx)")
RUNNER(movsxd2, ".byte 0x66, 0x63, 0x13")

static uint64_t seed = 1;

static uint64_t random_quadword(void)
{
    random_below(&seed, 1);
    return seed;
}

static void compare(runner *run, uint64_t count, uint32_t undefined)
{
    struct machine machine = {.rax = random_quadword(), .rcx = count, .rdx = random_quadword()};

    machine.memory = random_below(&seed, 4) ? random_quadword() : machine.rax;
    machine.flags = (random_quadword() & STATUS_FLAGS) | FLAG_IF | FLAG_ALWAYS_SET;
    cpu = fake_processor(LONG_64);
    cpu.registers[RAX] = machine.rax;
    cpu.registers[RCX] = machine.rcx;
    cpu.registers[RDX] = machine.rdx;
    cpu.registers[RBX] = OPERAND;
    cpu.rflags = machine.flags;
    fake_put(OPERAND, 8, machine.memory);

    run(&machine);
    assert_int_equal(run_bytes((const char *)machine.start, machine.end - machine.start),
                     OUTCOME_DONE);
    assert_int_equal(cpu.registers[RAX], machine.rax);
    assert_int_equal(cpu.registers[RDX], machine.rdx);
    assert_int_equal(fake_get(OPERAND, 8), machine.memory);
    assert_int_equal(cpu.rflags & STATUS_FLAGS & ~undefined,
                     machine.flags & STATUS_FLAGS & ~undefined);
}

TEST(shifts_by_cl)
{
    /* Counts stay below `bits`. SAR's CF is defined for any count. */
    static const struct {
        runner *run;
        unsigned bits;
    } shifts[] = {
        {shl1, 8},   {shl2, 16},  {shl4, 32},  {shl8, 64},  {shr1, 8},   {shr2, 16},
        {shr4, 32},  {shr8, 64},  {sar1, 32},  {sar2, 32},  {sar4, 32},  {sar8, 64},
        {shld2, 16}, {shld4, 32}, {shld8, 64}, {shrd2, 16}, {shrd4, 32}, {shrd8, 64},
    };

    for (size_t n = 0; n < COUNT_OF(shifts); n++) {
        for (unsigned try = 0; try < TRIES; try++) {
            unsigned count = try % shifts[n].bits;

            compare(shifts[n].run, count + try % 3 * 64,
                    (count > 0 ? FLAG_AF : 0) | (count > 1 ? FLAG_OF : 0));
        }
    }
}

TEST(rare_forms)
{
    for (unsigned try = 0; try < TRIES; try++) {
        compare(locked_neg, 0, 0);
        compare(cmpxchg4, 0, 0);
        compare(bsf4, 0, STATUS_FLAGS & ~FLAG_ZF);
        compare(bsr4, 0, STATUS_FLAGS & ~FLAG_ZF);
        compare(other_test, 0, FLAG_AF);
        compare(mov_with_rex_r, 0, 0);
        compare(movsxd2, 0, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shifts_by_cl),
        cmocka_unit_test(rare_forms),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
