#include "resident/cpu.h"

#include <contract/trampoline.h>
#include <x86/cpu.h>

#include "memory/page_tables.h"

#define PAT_ENTRY_BITS      8
#define PAT_ENTRY_MASK      0xffULL
#define PAT_WRITE_COMBINING 0x01ULL /* WC */

#define CPUID_EXT_EDX_NX        (1U << 20)
#define CPUID_EXT_EDX_LONG_MODE (1U << 29)

struct native_gate interrupt_gate(const void *handler)
{
    uint64_t address = (uintptr_t)handler;
    struct native_gate gate = {{gate_encode(
        (struct gate){.selector = SELECTOR_CODE, .offset = address, .type = GATE_INTERRUPT32})}};

#ifdef __x86_64__
    gate.halves[1] = address >> 32;
#endif
    return gate;
}

struct cpu_state cpu_state_read(void)
{
    struct cpu_state state = {.cr0 = read_cr0(), .cr3 = read_cr3(), .cr4 = read_cr4()};

    state.has_efer = cpuid(CPUID_EXTENDED).eax >= CPUID_EXT_FEATURES &&
                     cpuid(CPUID_EXT_FEATURES).edx & (CPUID_EXT_EDX_NX | CPUID_EXT_EDX_LONG_MODE);
    if (state.has_efer)
        state.efer = read_msr(MSR_EFER);
    __asm__ volatile("sidt %0" : "=m"(state.idtr));
    return state;
}

void cpu_state_load(const struct cpu_state *state)
{
    /* The bits that the assist runs on must stay. */
    uintptr_t vmxe = read_cr4() & CR4_VMXE;

    /* 32-bit firmware may use no paging, or the kind without PAE. */
    if (!IS_64_BIT)
        write_cr0(read_cr0() & ~CR0_PG);
    write_cr4(state->cr4 | vmxe);
    /* No table with NX bits in it may be in use while NXE is off. */
    if (state->efer & EFER_NXE)
        write_msr(MSR_EFER, state->efer | (read_msr(MSR_EFER) & EFER_SVME));
    write_cr3(state->cr3);
    write_cr0(state->cr0 | (vmxe ? CR0_NE : 0));
    load_idt(&state->idtr);
}

bool cpu_has_pat(void)
{
    return cpuid(CPUID_FEATURES).edx & CPUID_EDX_PAT;
}

void enable_write_combining(void)
{
    unsigned shift = PAT_WRITE_COMBINING_INDEX * PAT_ENTRY_BITS;

    if (cpu_has_pat())
        write_msr(MSR_PAT,
                  (read_msr(MSR_PAT) & ~(PAT_ENTRY_MASK << shift)) | PAT_WRITE_COMBINING << shift);
}

enum paging_levels paging_levels_now(void)
{
    if (!IS_64_BIT)
        return PAGING_PAE;
    return read_cr4() & CR4_LA57 ? PAGING_5_LEVEL : PAGING_4_LEVEL;
}
