#include "resident/chips/apic.h"

#include <x86/cpu.h>

#define SEND_PATIENCE 100000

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

bool apic_has_vector(unsigned bitmap, uint8_t vector)
{
    uint32_t word = apic_read(bitmap + vector / APIC_VECTORS_PER_REGISTER * APIC_REGISTER_STRIDE);

    return word >> vector % APIC_VECTORS_PER_REGISTER & 1;
}

uint8_t apic_highest_vector(unsigned bitmap)
{
    for (unsigned i = APIC_BITMAP_REGISTERS; i--;) {
        uint32_t word = apic_read(bitmap + i * APIC_REGISTER_STRIDE);

        if (word)
            return (i + 1) * APIC_VECTORS_PER_REGISTER - 1 - __builtin_clz(word);
    }
    return 0;
}

uint32_t apic_id(void)
{
    return apic_read(APIC_ID) >> (apic_base() & APIC_BASE_X2APIC ? 0 : APIC_ID_SHIFT);
}

void apic_send(uint32_t id, uint32_t command)
{
    if (apic_base() & APIC_BASE_X2APIC) {
        /* Unlike others, this write to an MSR does not wait for earlier writes to memory. */
        __asm__ volatile("mfence; lfence" ::: "memory");
        write_msr(X2APIC_MSR(APIC_COMMAND), (uint64_t)id << 32 | command);
        return;
    }
    apic_write(APIC_COMMAND_HIGH, id << APIC_ID_SHIFT);
    apic_write(APIC_COMMAND, command);
    for (unsigned tries = SEND_PATIENCE; tries && apic_read(APIC_COMMAND) & APIC_SEND_PENDING;
         tries--)
        spin_hint();
}

/* There is no direct way: x2APIC mode ends only by disabling the APIC. */
void apic_leave_x2apic_mode(void)
{
    uint64_t disabled = apic_base() & ~(uint64_t)(APIC_BASE_X2APIC | APIC_BASE_ENABLED);

    write_msr(MSR_APIC_BASE, disabled);
    write_msr(MSR_APIC_BASE, disabled | APIC_BASE_ENABLED);
}
