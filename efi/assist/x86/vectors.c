/*
 * Copies through the x87, MMX and SSE registers. An exit leaves the guest's values in them, and the
 * host's own code never uses them. The host needs CR0.TS and CR0.EM clear, and CR4.OSFXSR set.
 */
#include "assist/x86/execute.h"
#include "text/bytes.h"

#define SCALAR_DOUBLE PREFIX_REPNE
#define SCALAR_SINGLE PREFIX_REP
#define PACKED_DOUBLE PREFIX_OPERAND_SIZE

#define NO_OPCODE    0
#define BY_REX_W     0 /* 4 bytes, or 8 with it */
#define MMX_EXPONENT 0xffff

/* Here a prefix is part of the opcode. A load clears the rest of the register. */
static const struct vector_move {
    uint8_t prefix, load, store, size;
    bool is_mmx;
} moves[] = {
    {0, 0x6e, 0x7e, BY_REX_W, true},              /* MOVD */
    {0, 0x6f, 0x7f, 8, true},                     /* MOVQ */
    {0, NO_OPCODE, 0xe7, 8, true},                /* MOVNTQ */
    {0, 0x10, 0x11, 16, false},                   /* MOVUPS */
    {0, 0x28, 0x29, 16, false},                   /* MOVAPS */
    {0, NO_OPCODE, 0x2b, 16, false},              /* MOVNTPS */
    {PACKED_DOUBLE, 0x10, 0x11, 16, false},       /* MOVUPD */
    {PACKED_DOUBLE, 0x28, 0x29, 16, false},       /* MOVAPD */
    {PACKED_DOUBLE, NO_OPCODE, 0x2b, 16, false},  /* MOVNTPD */
    {PACKED_DOUBLE, 0x6e, 0x7e, BY_REX_W, false}, /* MOVD */
    {PACKED_DOUBLE, 0x6f, 0x7f, 16, false},       /* MOVDQA */
    {PACKED_DOUBLE, NO_OPCODE, 0xd6, 8, false},   /* MOVQ */
    {PACKED_DOUBLE, NO_OPCODE, 0xe7, 16, false},  /* MOVNTDQ */
    {SCALAR_SINGLE, 0x10, 0x11, 4, false},        /* MOVSS */
    {SCALAR_SINGLE, 0x6f, 0x7f, 16, false},       /* MOVDQU */
    {SCALAR_SINGLE, 0x7e, NO_OPCODE, 8, false},   /* MOVQ */
    {SCALAR_DOUBLE, 0x10, 0x11, 8, false},        /* MOVSD */
};

struct vector {
    uint64_t low, high;
};

/* FXSAVE's image, in which a register can be picked by its number. */
struct __attribute__((aligned(16))) saved_vectors {
    uint8_t control[32];
    struct vector mm[8], xmm[16];
    uint8_t unused[96];
};

/* The processor has checked the alignment, whose rules differ from instruction to instruction. */
static struct place place_operand(struct instruction *in, unsigned size, enum access access)
{
    if (!in->in_memory)
        step_fail(&in->step, OUTCOME_UNSUPPORTED);
    return place_in_segment(&in->step, in->segment, rm_offset(in), 1, size, access);
}

static void move_vector(struct instruction *in, const struct vector_move *move, bool is_store)
{
    unsigned size = move->size != BY_REX_W ? move->size : in->rex & REX_W ? 8 : 4;
    struct place place = place_operand(in, size, is_store ? ACCESS_WRITE : ACCESS_READ);
    /* An MMX register is the mantissa of an x87 register. */
    struct vector loaded = {.high = move->is_mmx ? MMX_EXPONENT : 0};
    struct saved_vectors saved;
    struct vector *vector = move->is_mmx ? &saved.mm[in->digit] : &saved.xmm[in->reg];

    if (!is_store)
        place_read(&in->step, &place, 0, &loaded, size);
    if (failed(&in->step))
        return;
    /* Any MMX instruction fills the x87's stack and resets its top, so that ST(n) is MMn. */
    if (move->is_mmx)
        __asm__ volatile("movd %%mm0, %%eax" : : : "eax");
    __asm__ volatile("fxsave64 %0" : "=m"(saved));
    if (is_store) {
        place_write(&in->step, &place, 0, vector, size);
    } else {
        *vector = loaded;
        __asm__ volatile("fxrstor64 %0" : : "m"(saved));
    }
}

void do_vector_move(struct instruction *in)
{
    uint8_t prefix = in->repeat ? in->repeat : in->has_size_prefix ? PACKED_DOUBLE : 0;
    uint8_t opcode = in->opcode;

    for (const struct vector_move *move = moves; move < moves + COUNT_OF(moves); move++) {
        if (move->prefix == prefix && (move->load == opcode || move->store == opcode)) {
            move_vector(in, move, move->store == opcode);
            return;
        }
    }
    step_fail(&in->step, OUTCOME_UNSUPPORTED);
}

/* With these two, a Pentium without MMX copies eight bytes at a time. */
void do_fild(struct instruction *in)
{
    struct place place = place_operand(in, sizeof(uint64_t), ACCESS_READ);
    uint64_t value = place_get(&in->step, &place, 0, sizeof value);

    if (!failed(&in->step))
        __asm__ volatile("fildq %0" : : "m"(value));
}

void do_fistp(struct instruction *in)
{
    struct place place = place_operand(in, sizeof(uint64_t), ACCESS_WRITE);
    uint64_t value = 0;

    if (!failed(&in->step))
        __asm__ volatile("fistpq %0" : "+m"(value));
    place_put(&in->step, &place, 0, sizeof value, value);
}
