#include "assist/x86/stack.h"

#include "assist/x86/execute.h"

#define PUSHA_REGISTERS 8

/* The stack segment says whether SP or ESP is the pointer. No prefix does. */
static unsigned pointer_size(const struct processor *cpu)
{
    return in_64_bit_mode(cpu) ? 8 : cpu->segments[SS].rights & DESCRIPTOR_BIG ? 4 : 2;
}

static uint64_t top_plus(const struct step *step, int distance)
{
    return (step->cpu->registers[RSP] + distance) & all_ones(pointer_size(step->cpu));
}

static void move_top(struct step *step, int distance)
{
    write_general(step, RSP, pointer_size(step->cpu), top_plus(step, distance));
}

void stack_push(struct step *step, unsigned size, uint64_t value)
{
    memory_put(step, SS, top_plus(step, -size), size, value);
    move_top(step, -size);
}

void do_push(struct instruction *in)
{
    stack_push(&in->step, in->size, get_rm(in));
}

void do_push_immediate(struct instruction *in)
{
    stack_push(&in->step, in->size, in->immediate);
}

/* A doubleword gets zeros above the selector. Some processors leave those bytes alone. */
void do_push_segment(struct instruction *in)
{
    stack_push(&in->step, in->size, in->step.cpu->segments[middle_field(in->opcode)].selector);
}

void do_pop(struct instruction *in)
{
    uint64_t *rsp = &in->step.cpu->registers[RSP], old_rsp = *rsp;
    uint64_t value = memory_get(&in->step, SS, top_plus(&in->step, 0), in->size, ACCESS_READ);

    /* The destination sees the new stack pointer, but a fault does not. */
    move_top(&in->step, in->size);
    if (in->is_based_on_rsp)
        in->offset += *rsp - old_rsp;
    set_rm(in, value);
    if (failed(&in->step))
        *rsp = old_rsp;
}

void do_pusha(struct instruction *in)
{
    for (int n = 0; n < PUSHA_REGISTERS; n++)
        memory_put(&in->step, SS, top_plus(&in->step, -(n + 1) * in->size), in->size,
                   in->step.cpu->registers[n]);
    move_top(&in->step, -PUSHA_REGISTERS * in->size);
}

void do_popa(struct instruction *in)
{
    uint64_t values[PUSHA_REGISTERS];

    for (int n = 0; n < PUSHA_REGISTERS; n++)
        if (RDI - n != RSP)
            values[RDI - n] =
                memory_get(&in->step, SS, top_plus(&in->step, n * in->size), in->size, ACCESS_READ);
    for (int n = 0; n < PUSHA_REGISTERS; n++)
        if (n != RSP)
            set_register(in, n, values[n]);
    move_top(&in->step, PUSHA_REGISTERS * in->size);
}
