/* The tick from the local APIC's timer, where no PIT or HPET can raise IRQ0. */
#include <hw/apic.h>
#include <hw/pic.h>
#include <x86/cpu.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "vectors.h"

void apic_tick(struct regs *regs)
{
    static const uint32_t zero;

    if (handoff.hardware.apic)
        copy_linear(handoff.hardware.apic + APIC_EOI, linear_of(&zero), sizeof(zero));
    else
        write_msr(X2APIC_MSR(APIC_EOI), 0);

    if (!handoff.hardware.has_pic || !(inb(PIC_MASTER_DATA) & 1 << IRQ_TIMER))
        then_jump(regs, raise_timer_interrupt);
}
