#include "loader/machine/x2apic.h"

#include <hw/apic.h>
#include <x86/cpu.h>

/* Each of these says that the next one exists; reading an MSR that does not raises #GP. */
#define CPUID_HAS_ARCH_CAPABILITIES (1U << 29)
#define MSR_ARCH_CAPABILITIES       0x10a /* IA32_ARCH_CAPABILITIES */
#define HAS_XAPIC_DISABLE_STATUS    (1U << 21)
#define MSR_XAPIC_DISABLE_STATUS    0xbd /* IA32_XAPIC_DISABLE_STATUS */
#define LEGACY_XAPIC_DISABLED       0x01

#define XAPIC_BROADCAST_ID 0xff

enum x2apic_state x2apic_state(const struct cpu_access *cpu)
{
    if (!(cpu->cpuid_edx(CPUID_FEATURES) & CPUID_EDX_APIC) ||
        !(cpu->read_msr(MSR_APIC_BASE) & APIC_BASE_X2APIC))
        return X2APIC_OFF;
    if (cpu->cpuid_edx(CPUID_MORE_FLAGS) & CPUID_HAS_ARCH_CAPABILITIES &&
        cpu->read_msr(MSR_ARCH_CAPABILITIES) & HAS_XAPIC_DISABLE_STATUS &&
        cpu->read_msr(MSR_XAPIC_DISABLE_STATUS) & LEGACY_XAPIC_DISABLED)
        return X2APIC_LOCKED;
    if (cpu->read_msr(X2APIC_MSR(APIC_ID)) >= XAPIC_BROADCAST_ID)
        return X2APIC_ID_TOO_HIGH;
    return X2APIC_CAN_LEAVE;
}
