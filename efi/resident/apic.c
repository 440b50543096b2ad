#include "resident/apic.h"

#include <x86/cpu.h>

uint64_t apic_base(void)
{
    /* CPUID stops showing an APIC once it is disabled, and is slow under a hypervisor. */
    static bool seen;

    if (!seen)
        seen = cpuid(CPUID_FEATURES).edx & CPUID_EDX_APIC;
    return seen ? read_msr(MSR_APIC_BASE) : 0;
}

static volatile uint32_t *mapped(uint64_t base, unsigned offset)
{
    return (volatile uint32_t *)(uintptr_t)((base & APIC_BASE_ADDRESS) + offset);
}

uint32_t apic_read(unsigned offset)
{
    uint64_t base = read_msr(MSR_APIC_BASE);

    return base & APIC_BASE_X2APIC ? (uint32_t)read_msr(X2APIC_MSR(offset)) : *mapped(base, offset);
}

void apic_write(unsigned offset, uint32_t value)
{
    uint64_t base = read_msr(MSR_APIC_BASE);

    if (base & APIC_BASE_X2APIC)
        write_msr(X2APIC_MSR(offset), value);
    else
        *mapped(base, offset) = value;
}
