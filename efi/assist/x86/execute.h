/* What the instructions do. opcodes.c says which opcode leads where. */
#pragma once

#include "assist/x86/instruction.h"

typedef void executor(struct instruction *in);

/* moves.c */
executor do_mov, do_mov_offset, do_movnti, do_mov_immediate, do_mov_from_segment;
executor do_movzx_movsx, do_movsxd, do_xchg, do_xlat, do_cmov, do_setcc, do_in_out;

/* stack.c */
executor do_push, do_push_immediate, do_push_segment, do_pop, do_pusha, do_popa;

/* arithmetic.c */
executor do_alu, do_alu_immediate, do_test, do_test_immediate, do_inc_dec, do_not, do_neg;
executor do_xadd, do_cmpxchg;
void compare_values(struct instruction *in, uint64_t left, uint64_t right);

/* multiply.c */
executor do_mul_wide, do_imul, do_imul_immediate, do_divide;

/* shifts.c */
executor do_shift_immediate, do_shift_once, do_shift_cl, do_shift_double;

/* bits.c */
executor do_bit_test, do_bit_test_immediate, do_bit_scan;

/* strings.c */
executor do_string;

/* vectors.c */
executor do_vector_move, do_fild, do_fistp;
