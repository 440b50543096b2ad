/* The instructions that can be carried out (Intel SDM volume 2, "Opcode Map"). */
#include "assist/x86/execute.h"
#include "text/bytes.h"

#define DIGIT(n) (1 << (n))
#define ANY      0xff

#define MODRM_W (HAS_MODRM | HAS_WIDE_BIT)

/* The first that fits counts. The common ones come early. */
static const struct form forms[] = {
    {0x88, 0x03, ANY, MODRM_W, do_mov},
    {0xa4, 0x03, ANY, HAS_WIDE_BIT, do_string}, /* MOVS, CMPS */
    {0xaa, 0x01, ANY, HAS_WIDE_BIT, do_string}, /* STOS */
    {0xac, 0x03, ANY, HAS_WIDE_BIT, do_string}, /* LODS, SCAS */
    {0x6c, 0x03, ANY, HAS_WIDE_BIT, do_string}, /* INS, OUTS */
    {0xc6, 0x01, DIGIT(0), MODRM_W | HAS_IMMEDIATE, do_mov_immediate},
    {0xa0, 0x03, ANY, HAS_OFFSET | HAS_WIDE_BIT, do_mov_offset},
    {0x86, 0x01, ANY, MODRM_W, do_xchg},
    {0x8c, 0x00, ANY, HAS_MODRM, do_mov_from_segment},
    {0x63, 0x00, ANY, HAS_MODRM, do_movsxd},
    {0xd7, 0x00, ANY, ON_BYTES, do_xlat},
    {0xe4, 0x03, ANY, HAS_WIDE_BIT | HAS_IMMEDIATE8, do_in_out},
    {0xec, 0x03, ANY, HAS_WIDE_BIT, do_in_out},
    {0x0fb6, 0x09, ANY, HAS_MODRM, do_movzx_movsx},
    {0x0fc3, 0x00, ANY, HAS_MODRM, do_movnti},
    {0x0f40, 0x0f, ANY, HAS_MODRM, do_cmov},
    {0x0f90, 0x0f, ANY, HAS_MODRM | ON_BYTES, do_setcc},

    {0x00, 0x3b, ANY, MODRM_W, do_alu},
    {0x83, 0x00, ANY, HAS_MODRM | HAS_IMMEDIATE8, do_alu_immediate},
    {0x80, 0x03, ANY, MODRM_W | HAS_IMMEDIATE, do_alu_immediate},
    {0x84, 0x01, ANY, MODRM_W, do_test},
    {0xf6, 0x01, DIGIT(0) | DIGIT(1), MODRM_W | HAS_IMMEDIATE, do_test_immediate},
    {0xf6, 0x01, DIGIT(2), MODRM_W, do_not},
    {0xf6, 0x01, DIGIT(3), MODRM_W, do_neg},
    {0xfe, 0x01, DIGIT(0) | DIGIT(1), MODRM_W, do_inc_dec},
    {0x0fc0, 0x01, ANY, MODRM_W, do_xadd},
    {0x0fb0, 0x01, ANY, MODRM_W, do_cmpxchg},

    {0xf6, 0x01, DIGIT(4) | DIGIT(5), MODRM_W, do_mul_wide},
    {0xf6, 0x01, DIGIT(6) | DIGIT(7), MODRM_W, do_divide},
    {0x69, 0x00, ANY, HAS_MODRM | HAS_IMMEDIATE, do_imul_immediate},
    {0x6b, 0x00, ANY, HAS_MODRM | HAS_IMMEDIATE8, do_imul_immediate},
    {0x0faf, 0x00, ANY, HAS_MODRM, do_imul},

    {0xc0, 0x01, ANY, MODRM_W | HAS_IMMEDIATE8, do_shift_immediate},
    {0xd0, 0x01, ANY, MODRM_W, do_shift_once},
    {0xd2, 0x01, ANY, MODRM_W, do_shift_cl},
    {0x0fa4, 0x08, ANY, HAS_MODRM | HAS_IMMEDIATE8, do_shift_double},
    {0x0fa5, 0x08, ANY, HAS_MODRM, do_shift_double},

    {0x0fa3, 0x18, ANY, HAS_MODRM, do_bit_test},
    {0x0fba, 0x00, DIGIT(4) | DIGIT(5) | DIGIT(6) | DIGIT(7), HAS_MODRM | HAS_IMMEDIATE8,
     do_bit_test_immediate},
    {0x0fbc, 0x01, ANY, HAS_MODRM, do_bit_scan},

    {0x50, 0x07, ANY, ON_STACK, do_push},
    {0xff, 0x00, DIGIT(6), ON_STACK | HAS_MODRM, do_push},
    {0x68, 0x00, ANY, ON_STACK | HAS_IMMEDIATE, do_push_immediate},
    {0x6a, 0x00, ANY, ON_STACK | HAS_IMMEDIATE8, do_push_immediate},
    {0x06, 0x18, ANY, ON_STACK, do_push_segment},
    {0x0fa0, 0x08, ANY, ON_STACK, do_push_segment},
    {0x58, 0x07, ANY, ON_STACK, do_pop},
    {0x8f, 0x00, DIGIT(0), ON_STACK | HAS_MODRM, do_pop},
    {0x60, 0x00, ANY, ON_STACK, do_pusha},
    {0x61, 0x00, ANY, ON_STACK, do_popa},

    {0x0f10, 0x01, ANY, HAS_MODRM, do_vector_move},
    {0x0f28, 0x03, ANY, HAS_MODRM, do_vector_move},
    {0x0f6e, 0x11, ANY, HAS_MODRM, do_vector_move},
    {0x0fd6, 0x00, ANY, HAS_MODRM, do_vector_move},
    {0x0fe7, 0x00, ANY, HAS_MODRM, do_vector_move},
    {0xdf, 0x00, DIGIT(5), HAS_MODRM, do_fild},
    {0xdf, 0x00, DIGIT(7), HAS_MODRM, do_fistp},
};

const struct form *find_form(struct instruction *in)
{
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++)
        if ((in->opcode & ~form->free_bits) == form->opcode &&
            (form->digits == ANY || form->digits & DIGIT(middle_field(peek_byte(in)))))
            return form;
    return NULL;
}
