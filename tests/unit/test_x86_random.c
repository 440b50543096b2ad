/*
 * The instruction emulator against Unicorn, on random bytes. Zydis says which of them are
 * instructions, how long they are, and which flags they leave undefined.
 */
#include "assist/x86/memory.h"
#include "random_instruction.h"
#include "unicorn_twin.h"

#define CASES_PER_MODE 40000
#define FEWEST_HITS    10

#define FOR_EACH_ACCESS(log)                                                                  \
    for (const struct bus_access *next = (log).accesses; next < (log).accesses + (log).count; \
         next++)

/* Or -1 if the instruction does not shift. */
static int shift_count(const struct processor *cpu)
{
    if (decoded.meta.category != ZYDIS_CATEGORY_SHIFT &&
        decoded.meta.category != ZYDIS_CATEGORY_ROTATE)
        return -1;

    const ZydisDecodedOperand *count = &operands[decoded.operand_count_visible - 1];
    return (count->type == ZYDIS_OPERAND_TYPE_IMMEDIATE ? count->imm.value.u
                                                        : cpu->registers[RCX]) %
           (decoded.operand_width == 64 ? 64 : 32);
}

static bool is_double_shift(void)
{
    return decoded.mnemonic == ZYDIS_MNEMONIC_SHLD || decoded.mnemonic == ZYDIS_MNEMONIC_SHRD;
}

static uint32_t ignored_flags(const struct processor *cpu)
{
    uint32_t flags = decoded.cpu_flags->undefined;
    int count = shift_count(cpu);
    bool is_shift = decoded.meta.category == ZYDIS_CATEGORY_SHIFT;

    if (count < 0)
        return flags;
    if (count == 0)
        return 0;
    /* Unicorn loses the last bit out of memory, unless it is a plain shift by a constant. */
    if (is_shift &&
        (count >= decoded.operand_width || is_double_shift() || (decoded.opcode | 1) == 0xd3))
        return FLAG_AF | FLAG_CF | FLAG_OF;
    return (flags & FLAG_AF) | (count > 1 ? FLAG_OF : 0);
}

/* Where the manual gives no result, or Unicorn a wrong one. See test_x86_native.c for those. */
static bool can_compare(const struct processor *cpu)
{
    if (is_double_shift())
        return shift_count(cpu) <= decoded.operand_width &&
               !(decoded.attributes & ZYDIS_ATTRIB_IS_RELATIVE);
    switch (decoded.mnemonic) {
    case ZYDIS_MNEMONIC_TEST:
        return (decoded.opcode | 1) != 0xf7 || decoded.raw.modrm.reg != 1;
    case ZYDIS_MNEMONIC_MOV:
        return (decoded.opcode | 1) != 0xc7 || !decoded.raw.rex.R;
    case ZYDIS_MNEMONIC_NEG:
        return !(decoded.attributes & ZYDIS_ATTRIB_HAS_LOCK);
    case ZYDIS_MNEMONIC_MOVSXD:
        return decoded.operand_width != 16;
    case ZYDIS_MNEMONIC_BSF:
    case ZYDIS_MNEMONIC_BSR:
    case ZYDIS_MNEMONIC_CMPXCHG:
        return mode != LONG_64 || decoded.operand_width != 32;
    default:
        return true;
    }
}

static void require_same(const char *what, uint64_t ours, uint64_t theirs)
{
    if (ours == theirs)
        return;
    for (unsigned n = 0; n < decoded.length; n++)
        print_error("%02x ", code[n]);
    print_error("(%s)\nours: %.200s\n", ZydisMnemonicGetString(decoded.mnemonic),
                logged_accesses(&bus_log));
    print_error("theirs: %.200s\n", logged_accesses(&twin.log));
    fail_msg("%s: %lx, but Unicorn has %lx", what, ours, theirs);
}

static bool wrote_near_code(void)
{
    FOR_EACH_ACCESS (bus_log)
        if (next->kind == 'w' && next->address - (FAKE_CODE - 8) < 32)
            return true;
    return false;
}

static void compare_written(const struct bus_log *log)
{
    FOR_EACH_ACCESS (*log)
        for (size_t n = 0; next->kind == 'w' && n < next->size; n++)
            require_same("memory", bus_memory[next->address + n], twin.memory[next->address + n]);
}

/* Unicorn has ways of its own with strings, with PUSHA, and with accesses that cross a page. */
static void compare_accesses(void)
{
    if (decoded.meta.category == ZYDIS_CATEGORY_STRINGOP ||
        decoded.meta.category == ZYDIS_CATEGORY_IOSTRINGOP ||
        decoded.mnemonic == ZYDIS_MNEMONIC_PUSHA || decoded.mnemonic == ZYDIS_MNEMONIC_PUSHAD)
        return;
    FOR_EACH_ACCESS (bus_log)
        if (next->size == left_in_page(next->address))
            return;
    require_same("accesses", bus_log.count, twin.log.count);
    for (unsigned n = 0; n < bus_log.count; n++) {
        require_same("an access's kind", bus_log.accesses[n].kind, twin.log.accesses[n].kind);
        require_same("an access's address", bus_log.accesses[n].address,
                     twin.log.accesses[n].address);
        require_same("an access's size", bus_log.accesses[n].size, twin.log.accesses[n].size);
    }
}

/* Returns whether both carried the instruction out. */
static bool compare_one(const struct processor *before)
{
    struct processor ours = *before, theirs = *before;
    struct exception exception = {0};
    uint32_t ignored = ignored_flags(before);
    enum outcome outcome;

    bus_log.count = bus_log.ports = 0;
    do
        outcome = emulate_instruction(&ours, &fake_bus, &exception);
    while (outcome == OUTCOME_DONE && ours.rip == before->rip && !wrote_near_code());
    /* Unicorn checks no limits. */
    if (wrote_near_code() || (outcome == OUTCOME_EXCEPTION && exception.vector != EXC_DE))
        return false;
    require_same("the outcome", outcome, twin_run(&theirs, decoded.length));
    if (outcome == OUTCOME_FORBIDDEN)
        return false;
    require_same("the length", ours.rip - before->rip,
                 outcome == OUTCOME_DONE ? decoded.length : 0);
    for (unsigned n = 0; n < GENERAL_REGISTERS; n++)
        require_same("a register", ours.registers[n], theirs.registers[n]);
    require_same("the flags", ours.rflags | ignored, theirs.rflags | ignored);
    require_same("the ports", bus_log.ports, twin.log.ports);
    compare_written(&bus_log);
    compare_written(&twin.log);
    compare_accesses();
    return outcome == OUTCOME_DONE;
}

static void compare_in(enum fake_mode chosen, ZydisMachineMode machine, ZydisStackWidth stack)
{
    unsigned hits[ZYDIS_MNEMONIC_MAX_VALUE + 1] = {0}, total = 0;
    ZydisDecoder decoder;

    mode = chosen;
    for (unsigned at = 0; at < BUS_MEMORY_SIZE; at += 8)
        fake_put(at, 8, random_value());
    ZydisDecoderInit(&decoder, machine, stack);
    twin_open(mode);
    for (unsigned n = 0; n < CASES_PER_MODE; n++) {
        make_instruction(&decoder);

        struct processor cpu = make_processor();
        if (!can_compare(&cpu))
            continue;
        if (compare_one(&cpu)) {
            hits[decoded.mnemonic]++;
            total++;
        } else {
            memcpy(twin.memory, bus_memory, BUS_MEMORY_SIZE);
        }
    }
    twin_close();
    print_message("%u instructions compared\n", total);
    assert_true(total > CASES_PER_MODE * 9 / 10);
    for (ZydisMnemonic mnemonic = 0; mnemonic < COUNT_OF(hits); mnemonic++)
        if (is_wanted(mnemonic) && hits[mnemonic] < FEWEST_HITS)
            fail_msg("%s was compared %u times", ZydisMnemonicGetString(mnemonic), hits[mnemonic]);
}

TEST(real_mode_agrees_with_unicorn)
{
    compare_in(REAL, ZYDIS_MACHINE_MODE_LEGACY_16, ZYDIS_STACK_WIDTH_16);
}

TEST(protected_mode_agrees_with_unicorn)
{
    compare_in(PROTECTED_32, ZYDIS_MACHINE_MODE_LEGACY_32, ZYDIS_STACK_WIDTH_32);
}

TEST(long_mode_agrees_with_unicorn)
{
    compare_in(LONG_64, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_mode_agrees_with_unicorn),
        cmocka_unit_test(protected_mode_agrees_with_unicorn),
        cmocka_unit_test(long_mode_agrees_with_unicorn),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
