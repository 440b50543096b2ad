/*
 * One piece of the processor's work: an instruction, or a task switch. The first failure sticks,
 * and no later access reaches the bus or a register. So code reads as if nothing could go wrong,
 * and only has to make its accesses before it changes a register.
 */
#pragma once

#include <x86/descriptor.h>
#include <x86/exception.h>
#include <x86/registers.h>

#include "assist/x86/emulate.h"

struct step {
    struct processor *cpu;
    const struct bus *bus;
    enum outcome outcome;
    struct exception exception;
    uint64_t fault_address; /* for CR2 */
};

static inline bool failed(const struct step *step)
{
    return step->outcome != OUTCOME_DONE;
}

void step_fail(struct step *step, enum outcome outcome);
void step_raise(struct step *step, enum exception_vector vector, uint32_t error_code);
enum outcome step_finish(const struct step *step, struct exception *exception);

static inline bool in_64_bit_mode(const struct processor *cpu)
{
    return cpu->efer & EFER_LMA && cpu->segments[CS].rights & DESCRIPTOR_LONG;
}

/* Sizes are in bytes, from 1 to 8. */
static inline uint64_t all_ones(unsigned size)
{
    return UINT64_MAX >> (64 - 8 * size);
}

static inline int64_t sign_extend(uint64_t value, unsigned size)
{
    return (int64_t)(value << (64 - 8 * size)) >> (64 - 8 * size);
}

static inline bool sign_of(uint64_t value, unsigned size)
{
    return value >> (8 * size - 1) & 1;
}

void write_general(struct step *step, unsigned number, unsigned size, uint64_t value);
