/* The interrupt lines of the stand-in disk controllers. */
#include <hw/ata.h>
#include <hw/fdc.h>
#include <hw/pic.h>

#include "assist/board/images.h"
#include "assist/board/irqs.h"
#include "assist/board/ports.h"

/* By a BIOS that has driven the controller. Old drivers count on it. */
#define LINES_LEFT_OPEN (1 << FDC_IRQ | 1 << ATA_PRIMARY_IRQ)

static uint16_t due_to_fall;

/*
 * A real drive is still busy when its driver first looks at it, and interrupts later. Ours is done,
 * and that look would take the request back. So the line stays up until the guest has had it.
 */
static void let_lines_fall(void)
{
    for (unsigned irq = 0; due_to_fall >> irq; irq++) {
        if (due_to_fall >> irq & 1 && (!irq_is_waiting(irq) || irq_is_masked(irq))) {
            due_to_fall &= ~(1 << irq);
            irq_set(irq, false);
        }
    }
}

void controller_irq_set(unsigned irq, bool level)
{
    if (level) {
        due_to_fall &= ~(1 << irq);
        irq_set(irq, false);
        irq_set(irq, true);
    } else {
        due_to_fall |= 1 << irq;
        let_lines_fall();
    }
}

void controller_irq_start(unsigned irq)
{
    irq_watch(irq, (struct irq_watch){.on_end = let_lines_fall});
    if (LINES_LEFT_OPEN >> irq & 1) {
        uint16_t masks = irq < PIC_LINES ? PIC_MASTER_DATA : PIC_SLAVE_DATA;

        ports_write(masks, 1, ports_read(masks, 1) & ~(1 << irq % PIC_LINES));
    }
}
