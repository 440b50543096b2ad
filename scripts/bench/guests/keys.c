/* Reports the chipset's clock as each key's IRQ1 arrives. */
#include <hw/ps2.h>
#include <pmode/pmode.h>

#include "mark.h"

#define PM_TIMER 0x608 /* ACPI's PM_TMR, where OVMF puts it on q35 */

static void on_key(__attribute__((unused)) struct interrupt_frame *frame)
{
    uint32_t now = inl(PM_TIMER);

    report(inb(PS2_DATA) & SCANCODE_RELEASED ? "ready" : "pressed", now);
}

static int wait_for_keys(void)
{
    irq_set(IRQ_KEYBOARD, on_key);
    enable_interrupts();
    mark("<ready>\n");
    for (;;)
        halt();
    return 0;
}

int main(void)
{
    return pmode_run(wait_for_keys);
}
