/*
 * An instruction, taken apart (Intel SDM volume 2, "Instruction Format"):
 *
 *     prefixes | REX | opcode | ModR/M | SIB | displacement | immediate
 *
 * ModR/M names two operands: `reg`, a register, and `r/m`, a register or memory. The processor has
 * already accepted the instruction, so nothing here looks for reasons to raise #UD or #NM.
 */
#pragma once

#include "assist/x86/memory.h"

enum prefix {
    PREFIX_OPERAND_SIZE = 0x66,
    PREFIX_ADDRESS_SIZE = 0x67,
    PREFIX_LOCK = 0xf0,
    PREFIX_REPNE = 0xf2,
    PREFIX_REP = 0xf3,
};

#define REX_B 1 /* a fourth bit for r/m, the base, or a register in the opcode */
#define REX_X 2 /* for the index */
#define REX_R 4 /* for reg */
#define REX_W 8 /* 64-bit operands */

#define OPCODE_WIDE   1 /* w: clear for bytes */
#define OPCODE_TO_REG 2 /* d: reg is the destination */

/* ModR/M, SIB and many opcodes are three fields, of two, three and three bits. */
static inline unsigned middle_field(uint8_t byte)
{
    return byte >> 3 & 7;
}

struct instruction {
    struct step step;
    uint8_t bytes[LONGEST_INSTRUCTION];
    uint8_t fetched, length;

    uint8_t rex, repeat; /* those prefixes, or 0 */
    bool has_size_prefix, has_segment_prefix;
    uint8_t size, address_size; /* in bytes */
    uint16_t opcode;            /* with 0Fh in the upper byte if it has two */
    uint8_t digit;              /* reg without REX.R, which in some opcodes picks the operation */
    uint8_t reg, rm;
    bool in_memory; /* r/m is not the register `rm`, but this: */
    enum segment_register segment;
    uint64_t offset;
    bool is_based_on_rsp;
    uint64_t immediate; /* sign-extended */

    uint64_t flags;     /* RFLAGS, if all goes well */
    bool is_unfinished; /* REP has more to do */
};

/* What follows an opcode, and how wide its operands are. */
enum operands {
    HAS_MODRM = 0x01,
    HAS_IMMEDIATE8 = 0x02,
    HAS_IMMEDIATE = 0x04, /* of the operands' size, but 4 bytes at most */
    HAS_OFFSET = 0x08,    /* the manual's moffs */
    HAS_WIDE_BIT = 0x10,
    ON_BYTES = 0x20,
    ON_STACK = 0x40, /* 64 bits without REX.W, and never 32, in 64-bit mode */
};

struct form {
    uint16_t opcode;
    uint8_t free_bits; /* those of the opcode that may have any value */
    uint8_t digits;    /* a bit for each /digit that is meant */
    uint8_t operands;
    void (*execute)(struct instruction *in);
};

/* fetch.c */
uint8_t peek_byte(struct instruction *in);
int64_t take_bytes(struct instruction *in, unsigned size);

/* decode.c and opcodes.c. Without a form, the step has failed. */
void decode_prefixes(struct instruction *in);
const struct form *decode_instruction(struct instruction *in);
const struct form *find_form(struct instruction *in);

static inline uint64_t rm_offset(const struct instruction *in)
{
    return in->offset & all_ones(in->address_size);
}

/* operands.c. Those without a size use the instruction's. */
uint64_t get_register(const struct instruction *in, unsigned number, unsigned size);
void set_register(struct instruction *in, unsigned number, uint64_t value);
uint64_t get_reg(const struct instruction *in);
uint64_t get_rm_sized(struct instruction *in, unsigned size, enum access access);
uint64_t get_rm(struct instruction *in);
uint64_t get_rm_to_change(struct instruction *in);
void set_rm(struct instruction *in, uint64_t value);

/* flags.c */
void set_flag(struct instruction *in, uint32_t flag, bool value);
/* SF, ZF and PF. Returns the result, cut to size. */
uint64_t set_result_flags(struct instruction *in, uint64_t result);
/* The condition is in the opcode's low four bits. */
bool condition_holds(const struct instruction *in);
