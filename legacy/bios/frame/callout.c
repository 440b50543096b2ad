/* The ways in which a service lets other code run. */
#include <downshift/extension.h>
#include <hw/pic.h>

#include "frame/callout.h"
#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"

extern const char open_interrupt_window[], retry_after_halt[], retry_at_once[];

static void call_with_interrupts_off(struct far_pointer handler, struct regs *regs)
{
    regs->flags &= ~(FLAG_IF | FLAG_TF);
    call_handler(handler, regs);
}

void call_interrupt(uint8_t vector, struct regs *regs)
{
    call_with_interrupts_off((struct far_pointer){ivt[vector].offset, ivt[vector].segment}, regs);
}

void notify(uint8_t vector, uint16_t function)
{
    call_interrupt(vector, &(struct regs){.ax = function});
}

void allow_interrupts(void)
{
    struct regs regs = {0};

    call_handler(far_pointer_to(open_interrupt_window), &regs);
}

void then_wait_and_retry(struct regs *regs)
{
    /*
     * The serial port is polled, so HLT needs a tick to end it, and the firmware's keyboards need
     * more than a look every tick. Not every V86 monitor has HLT.
     */
    const struct hardware *hardware = &handoff.hardware;
    bool ticks = hardware->clock != DOWNSHIFT_CLOCK_NONE &&
                 !(hardware->has_pic && inb(PIC_MASTER_DATA) & 1 << IRQ_TIMER);
    bool may_halt = ticks && hardware->firmware_keys != FIRMWARE_KEYS_PRESENT && !in_virtual_8086();

    then_jump(regs, may_halt ? retry_after_halt : retry_at_once);
}
