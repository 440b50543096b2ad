/* The guest's model-specific registers, and XCR0. */
#include <hw/apic.h>
#include <x86/cpu.h>

#include "assist/attempt.h"
#include "assist/board/alarms.h"
#include "assist/board/apic.h"
#include "assist/guest.h"
#include "assist/identity.h"
#include "assist/tables/mtrr.h"

#define IA32_TIME_STAMP_COUNTER 0x010
#define IA32_TSC_ADJUST         0x03b
#define X2APIC_MSRS             0x100

/* The real ones must stay: a range that the guest makes write-combining may hold the host. */
static struct mtrrs shown_mtrrs;

void msrs_start(void)
{
    mtrrs_read(&shown_mtrrs, read_msr);
    for (uint32_t msr = FIRST_MTRR; msr <= LAST_MTRR; msr++)
        if (mtrr_register(&shown_mtrrs, msr))
            vendor->trap_msr(msr, true);
    vendor->trap_msr(MSR_APIC_BASE, true);
    for (unsigned i = 0; i < X2APIC_MSRS; i++)
        vendor->trap_msr(X2APIC_MSR(0) + i, true);
    vendor->trap_msr(IA32_TIME_STAMP_COUNTER, false);
    vendor->trap_msr(IA32_TSC_ADJUST, false);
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

    const uint64_t *mtrr = mtrr_register(&shown_mtrrs, msr);
    if (msr != MSR_APIC_BASE && !mtrr)
        return !is_x2apic(msr) && attempt_read_msr(msr, value);
    *value = mtrr ? *mtrr : guest_apic_base();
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
    if (mtrr_register(&shown_mtrrs, msr))
        return mtrr_write(&shown_mtrrs, msr, edx_eax());
    if (msr == IA32_TIME_STAMP_COUNTER || msr == IA32_TSC_ADJUST)
        return alarms_write_counter(msr, edx_eax());
    return !is_x2apic(msr) && attempt_write_msr(msr, edx_eax());
}

bool identity_xsetbv(void)
{
    return !guest_load()->cpl && attempt_xsetbv(guest.cpu.registers[RCX], edx_eax());
}
