/* Marks each key press as its IRQ1 arrives, and each release. */
#include <hw/ps2.h>
#include <pmode/pmode.h>

#include "mark.h"

static void on_key(__attribute__((unused)) struct interrupt_frame *frame)
{
    mark(inb(PS2_DATA) & SCANCODE_RELEASED ? "<ready>\n" : "<pressed>\n");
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
