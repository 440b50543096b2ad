#include "assist/x86/step.h"

void step_fail(struct step *step, enum outcome outcome)
{
    if (!failed(step))
        step->outcome = outcome;
}

void step_raise(struct step *step, enum exception_vector vector, uint32_t error_code)
{
    if (!failed(step))
        step->exception = (struct exception){vector, error_code};
    step_fail(step, OUTCOME_EXCEPTION);
}

enum outcome step_finish(const struct step *step, struct exception *exception)
{
    if (step->outcome == OUTCOME_EXCEPTION) {
        *exception = step->exception;
        if (exception->vector == EXC_PF)
            step->cpu->cr2 = step->fault_address;
    }
    return step->outcome;
}

void write_general(struct step *step, unsigned number, unsigned size, uint64_t value)
{
    uint64_t *whole = &step->cpu->registers[number];
    /* A byte or a word leaves the rest alone. A doubleword clears the upper half. */
    uint64_t kept = size < 4 ? *whole & ~all_ones(size) : 0;

    if (!failed(step))
        *whole = kept | (value & all_ones(size));
}
