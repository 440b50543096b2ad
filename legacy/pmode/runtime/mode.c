/* Asking the processor where the program is. */
#include "runtime.h"

#include <pmode/segments.h>
#include <x86/cpu.h>

static uint32_t code_selector(void)
{
    uint16_t selector;
    __asm__ volatile("mov %%cs, %0" : "=r"(selector));
    return selector;
}

enum cpu_mode cpu_mode(void)
{
    if (!(read_machine_status() & CR0_PE))
        return MODE_REAL;
    /* PUSHF hides the VM flag, but segment registers still hold paragraph numbers there. */
    if (!pm_in_protected_mode())
        return MODE_V86;

    uint32_t rights;
    __asm__ volatile("lar %1, %0" : "=r"(rights) : "r"(code_selector()) : "cc");
    return rights & DESCRIPTOR_BIG ? MODE_PROTECTED32 : MODE_PROTECTED16;
}

unsigned cpu_ring(void)
{
    if (pm_in_protected_mode())
        return code_selector() & SELECTOR_RPL_MASK;
    return read_machine_status() & CR0_PE ? OUTERMOST_RING : 0;
}

uint32_t cpu_flags(void)
{
    return pm_flags();
}

void cpu_set_flags(uint32_t flags)
{
    pm_set_flags(flags);
}

uint32_t pm_hold_interrupts(void)
{
    uint32_t flags = cpu_flags();
    disable_interrupts();
    return flags;
}
