/*
 * A trip into protected mode, and putting everything back afterwards. Tables are built for the
 * first trip only, and a trip undoes only what it has changed.
 */
#include "../console/output.h"
#include "../real/a20.h"
#include "protected.h"

#include <pmode/pmode.h>

bool pm_must_tidy;
uint16_t pm_real_mode_masks;

static struct {
    struct table_register gdt;
    uint32_t flags, cr0, cr3, cr4;
    bool a20_was_off;
} real_mode;

static ALWAYS_INLINE void leave_real_mode(void)
{
    real_mode.a20_was_off = !pm_a20_is_plainly_on() && !a20_is_on();
    if (real_mode.a20_was_off && !a20_set(true))
        pm_fail("cannot enter protected mode", "the A20 gate does not open");
    real_mode.flags = pm_flags();
    /* Besides IF: real mode ignores NT and IOPL, and may have left anything there. */
    pm_set_flags(FLAG_ALWAYS_SET);
    real_mode.cr0 = read_cr0();
    real_mode.cr3 = read_cr3();
    real_mode.cr4 = read_cr4();
    __asm__ volatile("sgdtl %0" : "=m"(real_mode.gdt));
    pm_real_mode_masks = pic_masks();
    pic_set_masks(PIC_MASK_ALL);
}

static ALWAYS_INLINE void settle_in_real_mode(void)
{
    if (read_cr0() != real_mode.cr0 || read_cr3() != real_mode.cr3 || read_cr4() != real_mode.cr4) {
        write_cr0(real_mode.cr0);
        write_cr3(real_mode.cr3);
        write_cr4(real_mode.cr4);
    }
    __asm__ volatile("lgdtl %0" : : "m"(real_mode.gdt));
    pic_set_masks(pm_real_mode_masks);
    if (pm_must_tidy || real_mode.a20_was_off) {
        pm_must_tidy = false;
        pm_set_flags(real_mode.flags & ~FLAG_IF);
        pm_tasks_reset();
        pm_irq_resume_in_real_mode();
        a20_set(!real_mode.a20_was_off);
    }
    pm_set_flags(real_mode.flags);
}

ONLY_16_BIT static void exit_from_real_mode(const void *code)
{
    settle_in_real_mode();
    exit((intptr_t)code);
}

ONLY_32_BIT static void exit_from_ring0(const void *code)
{
    pm_must_tidy = true;
    pm_irq_restore();
    __asm__ volatile("lldt %w0" : : "r"(0));
    pm_call_in_real_mode(exit_from_real_mode, code);
}

static void exit_from_any_ring(int code)
{
    pm_call_in_ring0(exit_from_ring0, (void *)code);
}

static void prepare(void)
{
    pm_require_real_mode("pmode_run");
    if (cpu_mode() == MODE_V86)
        pm_fail("cannot enter protected mode",
                "the processor is in virtual-8086 mode. Start without EMM386 or Windows");
    pm_gdt_build();
    pm_idt_build();
    pm_tasks_build();
    pm_protected_write = pm_screen_write;
    pm_protected_exit = exit_from_any_ring;
}

static int run(int (*function)(void), uint16_t code_selector)
{
    if (!pm_protected_exit || read_machine_status() & CR0_PE)
        prepare();
    leave_real_mode();
    int result = pm_call_in_protected_mode(function, code_selector);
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
