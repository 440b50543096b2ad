/* The 8259s in protected mode, where the BIOS's vectors 08h to 0Fh belong to exceptions. */
#include "protected.h"

#include <hw/ps2.h>
#include <hw/rtc.h>
#include <pmode/pmode.h>

/* Seconds on any processor, and far more than the timer's 55 ms. */
#define PATIENCE_CYCLES (1ULL << 34)

static bool remapped;
static interrupt_handler *handlers[IRQ_COUNT];
static uint32_t spurious_count;

void irq_start(void)
{
    pm_require_ring0(__func__);
    if (remapped)
        return;

    uint32_t flags = pm_hold_interrupts();
    pm_apic_open_virtual_wire();
    pic_program(IRQ_MASTER_VECTOR, IRQ_SLAVE_VECTOR, PIC_MASK_ALL & ~(1 << IRQ_CASCADE));
    remapped = pm_must_tidy = true;
    cpu_set_flags(flags);
}

static bool ps2_byte_waits(void)
{
    return machine_info()->has_8042 && inb(PS2_STATUS) & PS2_OUTPUT_FULL;
}

void irq_set(enum irq irq, interrupt_handler *handler)
{
    pm_require_ring0(__func__);
    if (irq >= IRQ_COUNT || irq == IRQ_CASCADE)
        pm_fail(__func__, "the IRQs are 0, 1 and 3 to 15");
    irq_start();

    uint32_t flags = pm_hold_interrupts();
    handlers[irq] = handler;
    pic_set_masks(handler ? pic_masks() & ~(1 << irq) : pic_masks() | 1 << irq);
    /* A restarted 8259 waits for a new edge, and the 8042 makes none until it has been read. */
    if (handler && irq == IRQ_KEYBOARD && ps2_byte_waits()) {
        outb(PIC_MASTER_COMMAND, PIC_READ_IRR);
        if (!(inb(PIC_MASTER_COMMAND) & 1 << IRQ_KEYBOARD))
            inb(PS2_DATA);
    }
    cpu_set_flags(flags);
}

/* A request that goes away before the processor answers comes as the chip's last line. */
bool pm_irq_dismiss_spurious(unsigned irq)
{
    if ((irq != IRQ_SPURIOUS_MASTER && irq != IRQ_SPURIOUS_SLAVE) || pic_in_service() & 1 << irq)
        return false;
    /* To the master, the slave's request was real. */
    if (irq == IRQ_SPURIOUS_SLAVE)
        pic_end_of_interrupt(IRQ_CASCADE);
    spurious_count++;
    return true;
}

void pm_irq_dispatch(struct interrupt_frame *frame)
{
    bool from_apic = frame->vector == DOWNSHIFT_APIC_TICK_VECTOR;
    unsigned irq = from_apic ? IRQ_TIMER : frame->vector - IRQ_MASTER_VECTOR;

    if (from_apic)
        pm_apic_end_of_interrupt();
    if (pm_irq_dismiss_spurious(irq))
        return;
    if (handlers[irq])
        handlers[irq](frame);
    if (!from_apic)
        pic_end_of_interrupt(irq);
}

uint32_t irq_spurious_count(void)
{
    return spurious_count;
}

bool irq_wait(const volatile uint32_t *counter, uint32_t target)
{
    for (uint32_t seen; (seen = *counter) < target;) {
        uint64_t start = read_tsc();
        while (*counter == seen)
            if (read_tsc() - start > PATIENCE_CYCLES)
                return *counter >= target;
    }
    return true;
}

void pm_irq_restore(void)
{
    if (remapped) {
        /* The program may be exiting from inside a handler. */
        for (unsigned line = 0; line < PIC_LINES && pic_in_service(); line++)
            pic_end_of_interrupt(IRQ_SPURIOUS_SLAVE);
        pic_program(PIC_BIOS_MASTER_VECTOR, PIC_BIOS_SLAVE_VECTOR, PIC_MASK_ALL);
    }
    pm_apic_restore();
    memset(handlers, 0, sizeof handlers);
}

/* Restarting the 8259s lost the requests they held. These devices would wait for ever. */
void pm_irq_resume_in_real_mode(void)
{
    if (!remapped)
        return;
    remapped = false;
    if (!(pm_real_mode_masks & 1 << IRQ_RTC))
        cmos_read(RTC_STATUS_C);
    if (ps2_byte_waits()) {
        bool mouse = inb(PS2_STATUS) & PS2_FROM_MOUSE;
        if (!(pm_real_mode_masks & 1 << (mouse ? IRQ_MOUSE : IRQ_KEYBOARD)))
            real_interrupt(mouse ? PIC_BIOS_SLAVE_VECTOR + IRQ_MOUSE - PIC_LINES
                                 : PIC_BIOS_MASTER_VECTOR + IRQ_KEYBOARD,
                           &(struct real_registers){});
    }
}
