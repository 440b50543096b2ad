#include "assist/identity.h"

#include <hw/apic.h>
#include <x86/cpu.h>

#include "assist/attempt.h"
#include "assist/board/alarms.h"
#include "assist/board/apic.h"
#include "assist/guest.h"

#define IA32_TIME_STAMP_COUNTER 0x010
#define IA32_TSC_ADJUST         0x03b
#define X2APIC_MSRS             0x100

#define CPUID_ECX_MONITOR      (1U << 3)
#define CPUID_ECX_SMX          (1U << 6)
#define CPUID_ECX_TSC_DEADLINE (1U << 24)
#define CPUID_ECX_OSXSAVE      (1U << 27)
#define CPUID_7_ECX_OSPKE      (1U << 4)
#define CPUID_EXT_ECX_EXTAPIC  (1U << 3)
#define CPUID_EXT_ECX_MONITORX (1U << 29)
#define CR4_PKE                (1U << 22)

void identity_start(void)
{
    vendor->trap_msr(MSR_APIC_BASE, true);
    for (unsigned i = 0; i < X2APIC_MSRS; i++)
        vendor->trap_msr(X2APIC_MSR(0) + i, true);
    vendor->trap_msr(IA32_TIME_STAMP_COUNTER, false);
    vendor->trap_msr(IA32_TSC_ADJUST, false);
}

static void put_bit(uint32_t *bits, uint32_t bit, bool on)
{
    *bits = (*bits & ~bit) | (on ? bit : 0);
}

/* It denies what the host uses or has no model of. Bits that mirror a state are the guest's. */
void identity_cpuid(void)
{
    uint64_t *registers = guest.cpu.registers;
    uint32_t leaf = registers[RAX], subleaf = registers[RCX];
    struct cpuid id = cpuid_subleaf(leaf, subleaf);

    if (leaf == CPUID_FEATURES) {
        id.ecx &= ~(CPUID_ECX_VMX | CPUID_ECX_SMX | CPUID_ECX_MONITOR | CPUID_ECX_X2APIC |
                    CPUID_ECX_TSC_DEADLINE);
        put_bit(&id.ecx, CPUID_ECX_OSXSAVE, guest_load()->cr4 & CR4_OSXSAVE);
        put_bit(&id.edx, CPUID_EDX_APIC, guest_apic_base() & APIC_BASE_ENABLED);
    } else if (leaf == CPUID_MORE_FLAGS && !subleaf && leaf <= cpuid(CPUID_VENDOR).eax) {
        put_bit(&id.ecx, CPUID_7_ECX_OSPKE, guest_load()->cr4 & CR4_PKE);
    } else if (leaf == CPUID_EXT_FEATURES) {
        id.ecx &= ~(CPUID_EXT_ECX_SVM | CPUID_EXT_ECX_EXTAPIC | CPUID_EXT_ECX_MONITORX);
    }
    registers[RAX] = id.eax;
    registers[RBX] = id.ebx;
    registers[RCX] = id.ecx;
    registers[RDX] = id.edx;
}

static bool is_x2apic(uint32_t msr)
{
    return msr - X2APIC_MSR(0) < X2APIC_MSRS;
}

static bool read_for_guest(uint32_t msr, uint64_t *value)
{
    enum msr_result result = vendor->read_msr ? vendor->read_msr(msr, value) : MSR_IS_REAL;

    if (result != MSR_IS_REAL)
        return result == MSR_DONE;
    if (msr != MSR_APIC_BASE)
        return !is_x2apic(msr) && attempt_read_msr(msr, value);
    *value = guest_apic_base();
    return true;
}

bool identity_read_msr(void)
{
    uint64_t value;

    if (!read_for_guest(guest.cpu.registers[RCX], &value))
        return false;
    guest.cpu.registers[RAX] = (uint32_t)value;
    guest.cpu.registers[RDX] = value >> 32;
    return true;
}

static uint64_t edx_eax(void)
{
    return guest.cpu.registers[RDX] << 32 | (uint32_t)guest.cpu.registers[RAX];
}

bool identity_write_msr(void)
{
    uint32_t msr = guest.cpu.registers[RCX];
    enum msr_result result = vendor->write_msr ? vendor->write_msr(msr, edx_eax()) : MSR_IS_REAL;

    if (result != MSR_IS_REAL)
        return result == MSR_DONE;
    if (msr == MSR_APIC_BASE)
        return guest_apic_set_base(edx_eax());
    if (msr == IA32_TIME_STAMP_COUNTER || msr == IA32_TSC_ADJUST)
        return alarms_write_counter(msr, edx_eax());
    return !is_x2apic(msr) && attempt_write_msr(msr, edx_eax());
}

bool identity_xsetbv(void)
{
    return !guest_load()->cpl && attempt_xsetbv(guest.cpu.registers[RCX], edx_eax());
}
