#include "assist/attempt.h"

#include <x86/cpu.h>
#include <x86/exception.h>

#include "resident/resident.h"

static struct native_gate usual_gate;
static volatile unsigned length;
static volatile bool has_faulted;

/* Without volatile, gcc 14 takes the frame for a dead argument, and drops the write. */
static __attribute__((interrupt)) void step_over(volatile uintptr_t *frame,
                                                 __attribute__((unused)) uintptr_t error_code)
{
    has_faulted = true;
    frame[0] += length;
}

static void begin(unsigned instruction_length)
{
    length = instruction_length;
    has_faulted = false;
    usual_gate = resident_set_gate(EXC_GP, interrupt_gate(step_over));
}

static bool end(void)
{
    resident_set_gate(EXC_GP, usual_gate);
    return !has_faulted;
}

bool attempt_read_msr(uint32_t msr, uint64_t *value)
{
    begin(MSR_INSTRUCTION_LENGTH);
    *value = read_msr(msr);
    return end();
}

bool attempt_write_msr(uint32_t msr, uint64_t value)
{
    begin(MSR_INSTRUCTION_LENGTH);
    write_msr(msr, value);
    return end();
}

bool attempt_xsetbv(uint32_t xcr, uint64_t value)
{
    uintptr_t cr4 = read_cr4();

    write_cr4(cr4 | CR4_OSXSAVE);
    begin(XSETBV_LENGTH);
    __asm__ volatile("xsetbv" : : "c"(xcr), "a"((uint32_t)value), "d"((uint32_t)(value >> 32)));
    write_cr4(cr4);
    return end();
}
