/* A trip into protected mode, and putting everything back afterwards. */
#include "../console/output.h"
#include "protected.h"

#include <pmode/pmode.h>

static struct {
    struct table_register gdt;
    uint32_t flags, cr0, cr3, cr4;
    bool a20;
} real_mode;

static int (*passenger)(void);

ONLY_32_BIT static void arrive(NO_ARGUMENT)
{
    pm_tasks_load();
}

ONLY_32_BIT static void prepare_to_leave(NO_ARGUMENT)
{
    pm_irq_restore();
    __asm__ volatile("lldt %w0" : : "r"(0));
}

static void settle_in_real_mode(void)
{
    write_cr0(real_mode.cr0);
    write_cr3(real_mode.cr3);
    write_cr4(real_mode.cr4);
    __asm__ volatile("lgdtl %0" : : "m"(real_mode.gdt));
    cpu_set_flags(real_mode.flags & ~FLAG_IF);
    pm_irq_resume_in_real_mode();
    a20_set(real_mode.a20);
    cpu_set_flags(real_mode.flags);
}

ONLY_16_BIT static void exit_from_real_mode(const void *code)
{
    settle_in_real_mode();
    exit((intptr_t)code);
}

ONLY_32_BIT static void exit_from_ring0(const void *code)
{
    prepare_to_leave(NULL);
    pm_call_in_real_mode(exit_from_real_mode, code);
}

static void exit_from_any_ring(int code)
{
    pm_call_in_ring0(exit_from_ring0, (void *)code);
}

static int carry_passenger(void)
{
    pm_call_in_ring0(arrive, NULL);
    int result = passenger();
    disable_interrupts();
    pm_call_in_ring0(prepare_to_leave, NULL);
    return result;
}

static int run(int (*function)(void), uint16_t code_selector)
{
    pm_require_real_mode("pmode_run");
    if (cpu_mode() == MODE_V86)
        pm_fail("cannot enter protected mode",
                "the processor is in virtual-8086 mode. Start without EMM386 or Windows");
    real_mode.a20 = a20_is_on();
    if (!a20_set(true))
        pm_fail("cannot enter protected mode", "the A20 gate does not open");

    pm_gdt_build();
    pm_idt_build();
    pm_tasks_build();
    pm_protected_write = pm_screen_write;
    pm_protected_exit = exit_from_any_ring;
    passenger = function;

    real_mode.flags = cpu_flags();
    /* Besides IF: real mode ignores NT and IOPL, and may have left anything there. */
    cpu_set_flags(FLAG_ALWAYS_SET);
    real_mode.cr0 = read_cr0();
    real_mode.cr3 = read_cr3();
    real_mode.cr4 = read_cr4();
    __asm__ volatile("sgdtl %0" : "=m"(real_mode.gdt));
    pm_irq_mask_all();

    int result = pm_call_in_protected_mode(carry_passenger, code_selector);
    settle_in_real_mode();
    return result;
}

int pmode_run(int (*function)(void))
{
    return run(function, SELECTOR_CODE32);
}

int pmode_run16(int (*function)(void))
{
    return run(function, SELECTOR_CODE16);
}
