#include "assist/x86/instruction.h"

#define REX_BASE      0x40
#define OPCODE_ESCAPE 0x0f

#define NO_REGISTER GENERAL_REGISTERS

/* ModR/M's top two bits. */
enum mod {
    MOD_PLAIN,
    MOD_DISPLACEMENT8,
    MOD_DISPLACEMENT,
    MOD_REGISTER
};

static bool take_segment_prefix(struct instruction *in, uint8_t byte)
{
    static const uint8_t prefixes[] = {
        [ES] = 0x26, [CS] = 0x2e, [SS] = 0x36, [DS] = 0x3e, [FS] = 0x64, [GS] = 0x65};

    for (enum segment_register segment = ES; segment <= GS; segment++) {
        if (byte != prefixes[segment])
            continue;
        if (segment >= FS || !in_64_bit_mode(in->step.cpu)) {
            in->segment = segment;
            in->has_segment_prefix = true;
        }
        return true;
    }
    return false;
}

void decode_prefixes(struct instruction *in)
{
    bool is_64 = in_64_bit_mode(in->step.cpu);
    bool is_32 = in->step.cpu->segments[CS].rights & DESCRIPTOR_BIG;
    bool has_address_prefix = false;

    in->segment = DS;
    for (;; in->length++) {
        uint8_t byte = peek_byte(in);
        bool is_rex = is_64 && (byte & 0xf0) == REX_BASE;

        if (byte == PREFIX_OPERAND_SIZE)
            in->has_size_prefix = true;
        else if (byte == PREFIX_ADDRESS_SIZE)
            has_address_prefix = true;
        else if (byte == PREFIX_REP || byte == PREFIX_REPNE)
            in->repeat = byte;
        else if (!is_rex && byte != PREFIX_LOCK && !take_segment_prefix(in, byte))
            break;
        in->rex = is_rex ? byte : 0; /* it counts only as the last prefix */
    }
    /* Each size prefix asks for the size that the code segment does not. */
    in->size = in->rex & REX_W ? 8 : (is_32 || is_64) != in->has_size_prefix ? 4 : 2;
    if (is_64)
        in->address_size = has_address_prefix ? 4 : 8;
    else
        in->address_size = is_32 != has_address_prefix ? 4 : 2;
}

static unsigned extended(const struct instruction *in, unsigned field, unsigned rex_bit)
{
    return (field & 7) | (in->rex & rex_bit ? 8 : 0);
}

struct address {
    uint8_t base, index, scale;
    bool is_after_instruction; /* RIP-relative */
};

static struct address address16(enum mod mod, unsigned rm)
{
    static const uint8_t bases[] = {RBX, RBX, RBP, RBP, RSI, RDI, RBP, RBX};
    struct address address = {.base = bases[rm], .index = rm < 4 ? RSI + rm % 2 : NO_REGISTER};

    /* What would be [BP] is a displacement alone. */
    if (mod == MOD_PLAIN && address.base == RBP && address.index == NO_REGISTER)
        address.base = NO_REGISTER;
    return address;
}

static struct address address32(struct instruction *in, enum mod mod, unsigned rm)
{
    struct address address = {.base = in->rm, .index = NO_REGISTER};

    /* What would be [ESP] brings a SIB byte: scale, index and base. ESP is never an index. */
    if (rm == RSP) {
        uint8_t sib = take_bytes(in, 1), index = extended(in, middle_field(sib), REX_X);

        address.scale = sib >> 6;
        address.index = index == RSP ? NO_REGISTER : index;
        address.base = extended(in, sib, REX_B);
    }
    /* What would be [EBP] is a displacement alone. */
    if (mod == MOD_PLAIN && address.base % 8 == RBP) {
        address.base = NO_REGISTER;
        address.is_after_instruction = rm == RBP && in_64_bit_mode(in->step.cpu);
    }
    return address;
}

static void decode_modrm(struct instruction *in, unsigned immediate_size)
{
    const struct processor *cpu = in->step.cpu;
    uint8_t modrm = take_bytes(in, 1);
    enum mod mod = modrm >> 6;

    in->digit = middle_field(modrm);
    in->reg = extended(in, in->digit, REX_R);
    in->rm = extended(in, modrm, REX_B);
    in->in_memory = mod != MOD_REGISTER;
    if (!in->in_memory)
        return;

    bool is_16 = in->address_size == 2;
    struct address address = is_16 ? address16(mod, modrm & 7) : address32(in, mod, modrm & 7);

    if (mod == MOD_DISPLACEMENT8)
        in->offset = take_bytes(in, 1);
    else if (mod == MOD_DISPLACEMENT || address.base == NO_REGISTER)
        in->offset = take_bytes(in, is_16 ? 2 : 4);
    if (address.base != NO_REGISTER)
        in->offset += cpu->registers[address.base];
    if (address.index != NO_REGISTER)
        in->offset += cpu->registers[address.index] << address.scale;
    if (address.is_after_instruction)
        in->offset += cpu->rip + in->length + immediate_size;
    in->is_based_on_rsp = address.base == RSP;
    if (!in->has_segment_prefix && (address.base == RSP || address.base == RBP))
        in->segment = SS;
}

static void decode_operands(struct instruction *in, enum operands operands)
{
    if (operands & ON_BYTES || (operands & HAS_WIDE_BIT && !(in->opcode & OPCODE_WIDE)))
        in->size = 1;
    if (operands & ON_STACK && in->size == 4 && in_64_bit_mode(in->step.cpu))
        in->size = 8;

    unsigned immediate_size = operands & HAS_IMMEDIATE8 ? 1 : 0;
    if (operands & HAS_IMMEDIATE)
        immediate_size = in->size < 4 ? in->size : 4;

    if (operands & HAS_MODRM) {
        decode_modrm(in, immediate_size);
    } else if (operands & HAS_OFFSET) {
        in->in_memory = true;
        in->offset = take_bytes(in, in->address_size);
    } else {
        in->rm = extended(in, in->opcode, REX_B);
    }
    in->immediate = take_bytes(in, immediate_size);
}

const struct form *decode_instruction(struct instruction *in)
{
    decode_prefixes(in);
    in->opcode = (uint8_t)take_bytes(in, 1);
    if (in->opcode == OPCODE_ESCAPE)
        in->opcode = OPCODE_ESCAPE << 8 | (uint8_t)take_bytes(in, 1);

    const struct form *form = find_form(in);
    if (form)
        decode_operands(in, form->operands);
    else
        step_fail(&in->step, OUTCOME_UNSUPPORTED);
    return failed(&in->step) ? NULL : form;
}
