/* Random instructions that the assist must know, and registers that aim them at the bus. */
#pragma once

#include <Zydis/Zydis.h>
#include <stdio.h>

#include "assist/x86/step.h"
#include "expect.h"
#include "fake_processor.h"

#define ANY_REPEAT (ZYDIS_ATTRIB_HAS_REP | ZYDIS_ATTRIB_HAS_REPE | ZYDIS_ATTRIB_HAS_REPNE)

#define CONDITIONS(stem)                                                                       \
    stem "o " stem "no " stem "b " stem "nb " stem "z " stem "nz " stem "be " stem "nbe " stem \
         "s " stem "ns " stem "p " stem "np " stem "l " stem "nl " stem "le " stem "nle "

static const char in_every_mode[] =
    " mov movnti movzx movsx xchg xlat add or adc sbb and sub xor cmp test inc dec neg not xadd "
    "cmpxchg rol ror rcl rcr shl shr sar shld shrd mul imul div idiv bt bts btr btc bsf bsr push "
    "pop in out movsb movsw movsd stosb stosw stosd lodsb lodsw lodsd cmpsb cmpsw cmpsd scasb "
    "scasw scasd insb insw insd outsb outsw outsd " CONDITIONS("set") CONDITIONS("cmov");
static const char in_64_bits[] = " movsxd movsq stosq lodsq cmpsq scasq ";
static const char in_fewer_bits[] = " pusha pushad popa popad ";

static uint64_t seed = 1;
static enum fake_mode mode;
static uint8_t *const code = bus_memory + FAKE_CODE;
static ZydisDecodedInstruction decoded;
static ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];

static bool one_in(unsigned count)
{
    return !random_below(&seed, count);
}

static uint64_t random_value(void)
{
    uint64_t value = 0;

    for (unsigned n = 0; n < 4; n++)
        value = value << 16 | random_below(&seed, 0x10000);
    if (one_in(4)) /* at the edge of a size's range */
        return (1ULL << ((8 << value % 4) - 1) << value / 4 % 2) + value / 8 % 3 - 1;
    return one_in(3) ? (uint64_t)((int64_t)value >> random_below(&seed, 64)) : value;
}

static bool is_wanted(ZydisMnemonic mnemonic)
{
    char word[32];

    snprintf(word, sizeof word, " %s ", ZydisMnemonicGetString(mnemonic));
    return strstr(in_every_mode, word) ||
           strstr(mode == LONG_64 ? in_64_bits : in_fewer_bits, word);
}

static bool is_for_the_assist(void)
{
    bool uses_bus = decoded.meta.category == ZYDIS_CATEGORY_IO;

    for (const ZydisDecodedOperand *next = operands; next < operands + decoded.operand_count;
         next++) {
        uses_bus |= next->type == ZYDIS_OPERAND_TYPE_MEMORY;
        if (next->type == ZYDIS_OPERAND_TYPE_REGISTER &&
            next->actions & ZYDIS_OPERAND_ACTION_WRITE &&
            ZydisRegisterGetClass(next->reg.value) == ZYDIS_REGCLASS_SEGMENT)
            return false;
    }
    /* SSE2 has a MOVSD and a CMPSD of its own. */
    return uses_bus && is_wanted(decoded.mnemonic) &&
           (decoded.meta.isa_ext != ZYDIS_ISA_EXT_SSE2 ||
            decoded.mnemonic == ZYDIS_MNEMONIC_MOVNTI);
}

/* Unicorn has its own ideas about prefixes that contradict each other. */
static unsigned make_prefixes(void)
{
    static const char *const groups[] = {"\x66", "\x67", "\xf2\xf3\xf3\xf0",
                                         "\x26\x2e\x36\x3e\x64\x65"};
    unsigned length = 0, first = random_below(&seed, 4);

    for (unsigned n = 0; n < 4; n++) {
        const char *group = groups[(first + n) % 4];

        if (one_in(3))
            code[length++] = group[random_below(&seed, strlen(group))];
    }
    if (mode == LONG_64 && one_in(2))
        code[length++] = 0x40 + random_below(&seed, 16);
    return length;
}

static void make_instruction(const ZydisDecoder *decoder)
{
    unsigned prefixes;

    do {
        for (unsigned n = 0; n < LONGEST_INSTRUCTION; n++)
            code[n] = random_below(&seed, 0x100);
        prefixes = make_prefixes();
        if (one_in(2))
            code[prefixes] = 0x0f;
    } while (ZYAN_FAILED(
                 ZydisDecoderDecodeFull(decoder, code, LONGEST_INSTRUCTION, &decoded, operands)) ||
             decoded.raw.prefix_count != prefixes || !is_for_the_assist());
    if (decoded.raw.disp.size > 16)
        fake_put(FAKE_CODE + decoded.raw.disp.offset, decoded.raw.disp.size / 8,
                 random_below(&seed, 0x8000) - 0x2000LL);
}

/* Makes as much of the register small as the instruction uses. */
static void make_small(struct processor *cpu, ZydisRegister name, uint32_t limit)
{
    ZydisRegister whole = ZydisRegisterGetLargestEnclosing(ZYDIS_MACHINE_MODE_LONG_64, name);

    if (ZydisRegisterGetClass(whole) == ZYDIS_REGCLASS_GPR64) {
        uint64_t *value = &cpu->registers[ZydisRegisterGetId(whole)];

        *value &= ~all_ones(ZydisRegisterGetWidth(ZYDIS_MACHINE_MODE_LONG_64, name) / 8);
        *value |= one_in(8) ? limit - 1 - random_below(&seed, 16) : random_below(&seed, limit);
    }
}

static struct processor make_processor(void)
{
    struct processor cpu = fake_processor(mode);

    for (unsigned n = 0; n < GENERAL_REGISTERS; n++)
        cpu.registers[n] = random_value() & (mode == LONG_64 ? UINT64_MAX : UINT32_MAX);
    cpu.rflags |= random_below(&seed, 0x1000) & (STATUS_FLAGS | FLAG_DF);
    for (unsigned n = ES; n <= GS; n++) {
        if (mode == REAL && n != CS)
            cpu.segments[n].selector = random_below(&seed, 0x2000);
        if (mode == REAL)
            cpu.segments[n].base = cpu.segments[n].selector * 16;
        if (mode == LONG_64) /* where only those of FS and GS count */
            cpu.segments[n].base = random_below(&seed, 0x10000);
    }
    if (decoded.meta.category == ZYDIS_CATEGORY_BITBYTE &&
        operands[1].type == ZYDIS_OPERAND_TYPE_REGISTER)
        cpu.registers[decoded.raw.modrm.reg + 8 * decoded.raw.rex.R] =
            (random_below(&seed, 0x4000) - 0x2000LL) & (mode == LONG_64 ? UINT64_MAX : UINT32_MAX);
    for (unsigned n = 0; n < decoded.operand_count; n++) {
        if (operands[n].type == ZYDIS_OPERAND_TYPE_MEMORY) {
            make_small(&cpu, operands[n].mem.base, 0x10000);
            make_small(&cpu, operands[n].mem.index, 0x2000);
        } else if (operands[n].type == ZYDIS_OPERAND_TYPE_REGISTER &&
                   decoded.attributes & ANY_REPEAT &&
                   ZydisRegisterGetId(operands[n].reg.value) == RCX) {
            make_small(&cpu, operands[n].reg.value, one_in(30) ? 0x1200 : 16);
        }
    }
    return cpu;
}
