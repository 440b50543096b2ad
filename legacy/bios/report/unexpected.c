/* Exceptions and IRQs that the payload has no handler for. */
#include <hw/pic.h>
#include <x86/exception.h>

#include "frame/service.h"
#include "report/report.h"
#include "vectors.h"

#define FPU_CLEAR_ERROR 0xf0
#define NO_STRAY_IRQ    0xff

#define FLOPPY_DONE    0x80
#define DISK_DONE      0xff
#define DISK_DONE_FLAG 2 /* in disk_controller */

/* Returns false if no IRQ is in service: it was spurious, or no IRQ at all. */
static bool end_stray_irq(uint8_t master_lines)
{
    uint16_t lines = handoff.hardware.has_pic ? pic_in_service() : 0;

    bda.last_stray_irq = lines & master_lines ? lines : NO_STRAY_IRQ;
    if (!(lines & master_lines))
        return false;
    pic_end_of_interrupt(lines >> PIC_LINES ? PIC_LINES : 0);
    return true;
}

void stray_interrupt(void)
{
    end_stray_irq(~(1 << IRQ_TIMER | 1 << IRQ_KEYBOARD) & UINT8_MAX);
}

/* A program that drives one of these controllers itself may wait for the BIOS's flag. */
void floppy_interrupt(void)
{
    bda.floppy_calibrated |= FLOPPY_DONE;
    stray_interrupt();
}

void disk_interrupt(void)
{
    bda.disk_controller[DISK_DONE_FLAG] = DISK_DONE;
    stray_interrupt();
}

/* IBM put the first eight IRQs on vectors that Intel had reserved. */
static void fault_or_irq(const struct regs *regs, uint8_t vector)
{
    if (!end_stray_irq(1 << (vector - PIC_BIOS_MASTER_VECTOR)))
        possible_fault(regs, vector);
}

void stack_fault_or_irq(const struct regs *regs)
{
    fault_or_irq(regs, EXC_SS);
}

void general_fault_or_irq(const struct regs *regs)
{
    fault_or_irq(regs, EXC_GP);
}

void divide_error(const struct regs *regs)
{
    possible_fault(regs, EXC_DE);
}

/* Print Screen comes here too, and prints nothing. */
void bound_exceeded(const struct regs *regs)
{
    possible_fault(regs, EXC_BR);
}

void invalid_opcode(const struct regs *regs)
{
    possible_fault(regs, EXC_UD);
}

void no_coprocessor(const struct regs *regs)
{
    possible_fault(regs, EXC_NM);
}

void fpu_interrupt(struct regs *regs)
{
    outb(FPU_CLEAR_ERROR, 0);
    pic_end_of_interrupt(IRQ_FPU);
    then_jump(regs, raise_nmi);
}
