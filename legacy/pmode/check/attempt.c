/* TRY: catching the exception of one instruction, and going on behind it. */
#include "attempt.h"
#include "../protected/protected.h"

#include <pmode/check.h>

_Static_assert(offsetof(struct attempt, vector) == ATTEMPT_VECTOR, "catch_real.S");
_Static_assert(offsetof(struct attempt, eip) == ATTEMPT_EIP, "catch_real.S");
_Static_assert(offsetof(struct attempt, eflags) == ATTEMPT_EFLAGS, "catch_real.S");
_Static_assert(offsetof(struct attempt, cs) == ATTEMPT_CS, "catch_real.S");
_Static_assert(offsetof(struct attempt, end) == ATTEMPT_END, "catch_real.S");

extern const char pm_real_catchers[REAL_VECTORS][REAL_STUB_SIZE];

struct attempt pm_attempt;

/* The operand of LSS. */
struct {
    uint32_t esp;
    uint16_t ss;
} pm_attempt_stack;

static struct {
    uint16_t es, fs, gs;
    uint32_t flags;
    struct far_pointer real_vectors[REAL_VECTORS];
} kept;

ONLY_32_BIT static bool catch_exception(struct interrupt_frame *frame)
{
    bool other_ring = (frame->cs ^ pm_attempt.own_cs) & SELECTOR_RPL_MASK;

    if (pm_attempt.vector != NO_EXCEPTION || other_ring)
        return false;
    pm_attempt.vector = frame->vector;
    pm_attempt.error_code = frame->error_code;
    pm_attempt.cs = frame->cs;
    pm_attempt.eip = frame->eip;
    pm_attempt.eflags = frame->eflags;
    pm_attempt.cr2 = read_cr2();
    frame->cs = pm_attempt.own_cs;
    frame->eip = pm_attempt.end;
    frame->eflags &= ~FLAG_TF;
    return true;
}

void pm_attempt_begin(void)
{
    pm_attempt = (struct attempt){.vector = NO_EXCEPTION};
    __asm__ volatile("mov %%cs, %0; mov %%ss, %1; mov %%es, %2; mov %%fs, %3; mov %%gs, %4"
                     : "=m"(pm_attempt.own_cs), "=m"(pm_attempt_stack.ss), "=m"(kept.es),
                       "=m"(kept.fs), "=m"(kept.gs));
    pm_exception_catcher = catch_exception;
    if (cpu_mode() != MODE_REAL)
        return;
    /* Here IRQs share their vectors with exceptions. */
    kept.flags = pm_hold_interrupts();
    for (unsigned vector = 0; vector < REAL_VECTORS; vector++) {
        kept.real_vectors[vector] = real_vector(vector);
        real_set_vector(vector,
                        (struct far_pointer){.segment = program_segment(),
                                             .offset = (uintptr_t)pm_real_catchers[vector]});
    }
}

const struct attempt *pm_attempt_end(uint32_t eax, uint32_t edx)
{
    __asm__ volatile("mov %0, %%es; mov %1, %%fs; mov %2, %%gs"
                     :
                     : "m"(kept.es), "m"(kept.fs), "m"(kept.gs)
                     : "memory");
    pm_exception_catcher = NULL;
    pm_attempt.eax = eax;
    pm_attempt.edx = edx;
    if (cpu_mode() == MODE_REAL) {
        for (unsigned vector = 0; vector < REAL_VECTORS; vector++)
            real_set_vector(vector, kept.real_vectors[vector]);
        cpu_set_flags(kept.flags);
    }
    return &pm_attempt;
}
