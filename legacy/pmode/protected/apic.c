/* The local APIC stands between the 8259s and the processor. Two ways past it, and the way back. */
#include "protected.h"

#include <hw/apic.h>
#include <pmode/pmode.h>

/* An unneeded interrupt needs no EOI, whichever chip it comes from: one handler does for both. */
#define SPURIOUS_VECTOR (IRQ_MASTER_VECTOR + IRQ_SPURIOUS_MASTER)

/* In the order of restoring: an APIC that is not software-enabled keeps every LVT entry masked. */
static const uint16_t kept_registers[] = {
    APIC_SPURIOUS,        APIC_LVT_LINT0,     APIC_LVT_LINT1,    APIC_LVT_TIMER,
    APIC_LVT_ERROR,       APIC_TASK_PRIORITY, APIC_TIMER_DIVIDE, APIC_TIMER_INITIAL,
    APIC_LVT_PERFORMANCE, APIC_LVT_THERMAL,
};
#define KEPT_COUNT (sizeof kept_registers / sizeof *kept_registers)

/* The version register numbers the last LVT entry; the last two above came with entries 4 and 5. */
#define LAST_LVT_SHIFT   16
#define LAST_LVT_THERMAL 5

static struct {
    unsigned count; /* 0 if nothing was changed */
    uint32_t base_msr;
    uint32_t values[KEPT_COUNT];
} kept;

enum apic_mode apic_mode(void)
{
    if (!(cpuid(CPUID_FEATURES).edx & CPUID_EDX_APIC))
        return APIC_MODE_OFF;

    uint32_t base = read_msr(MSR_APIC_BASE);
    if (!(base & APIC_BASE_ENABLED))
        return APIC_MODE_OFF;
    return base & APIC_BASE_X2APIC ? APIC_MODE_X2APIC : APIC_MODE_XAPIC;
}

/* Null in x2APIC mode, where the registers are MSRs. */
static volatile uint32_t *mapped_register(unsigned offset)
{
    uint32_t base = read_msr(MSR_APIC_BASE);
    return base & APIC_BASE_X2APIC ? NULL : pointer_to((base & APIC_BASE_ADDRESS) + offset);
}

uint32_t apic_read(unsigned offset)
{
    pm_require_ring0(__func__);
    volatile uint32_t *mapped = mapped_register(offset);
    return mapped ? *mapped : read_msr(X2APIC_MSR(offset));
}

static void apic_write(unsigned offset, uint32_t value)
{
    volatile uint32_t *mapped = mapped_register(offset);

    if (mapped)
        *mapped = value;
    else
        write_msr(X2APIC_MSR(offset), value);
}

void pm_apic_end_of_interrupt(void)
{
    apic_write(APIC_EOI, 0);
}

static void keep_registers(void)
{
    if (kept.count)
        return;
    pm_must_tidy = true;
    uint8_t last_lvt = apic_read(APIC_VERSION) >> LAST_LVT_SHIFT;
    kept.count = KEPT_COUNT - (last_lvt < LAST_LVT_THERMAL ? LAST_LVT_THERMAL - last_lvt : 0);
    kept.base_msr = read_msr(MSR_APIC_BASE);
    for (unsigned i = 0; i < kept.count; i++)
        kept.values[i] = apic_read(kept_registers[i]);
}

/* LINT0 passes the 8259's signal on, and the processor asks the 8259 for the vector. */
void pm_apic_open_virtual_wire(void)
{
    if (apic_mode() == APIC_MODE_OFF)
        return;
    keep_registers();
    apic_write(APIC_SPURIOUS, APIC_SOFTWARE_ENABLE | SPURIOUS_VECTOR);
    if (machine_info()->has_pic)
        apic_write(APIC_LVT_LINT0, APIC_DELIVER_EXTINT);
    if (machine_info()->clock != DOWNSHIFT_CLOCK_APIC)
        apic_write(APIC_LVT_TIMER, apic_read(APIC_LVT_TIMER) | APIC_LVT_MASKED);
}

static void write_base_msr(uint32_t low_half)
{
    write_msr(MSR_APIC_BASE, (read_msr(MSR_APIC_BASE) & ~(uint64_t)UINT32_MAX) | low_half);
}

bool apic_disable(void)
{
    pm_require_ring0(__func__);
    if (apic_mode() == APIC_MODE_OFF)
        return true;
    /* Only Downshift's BIOS says whether the firmware has locked x2APIC mode. */
    if (machine_info()->needs_apic ||
        (apic_mode() == APIC_MODE_X2APIC && !machine_info()->is_downshift))
        return false;
    keep_registers();
    write_base_msr(kept.base_msr & ~(APIC_BASE_ENABLED | APIC_BASE_X2APIC));
    return true;
}

void pm_apic_restore(void)
{
    if (kept.count && apic_mode() == APIC_MODE_OFF) {
        /* x2APIC mode can be entered only from xAPIC mode. */
        write_base_msr(kept.base_msr & ~APIC_BASE_X2APIC);
        if (apic_mode() != APIC_MODE_OFF)
            write_base_msr(kept.base_msr);
    }
    /* Only what differs: writing the timer's count would restart it. */
    for (unsigned i = 0; i < kept.count && apic_mode() != APIC_MODE_OFF; i++)
        if (apic_read(kept_registers[i]) != kept.values[i])
            apic_write(kept_registers[i], kept.values[i]);
    kept.count = 0;
}
