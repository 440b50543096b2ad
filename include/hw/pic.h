/* The two cascaded 8259A interrupt controllers. Assembler may include this. */
#pragma once

#define PIC_MASTER_COMMAND 0x20
#define PIC_MASTER_DATA    0x21
#define PIC_SLAVE_COMMAND  0xa0
#define PIC_SLAVE_DATA     0xa1

#define PIC_ICW1_INIT      0x10
#define PIC_ICW1_WITH_ICW4 0x01
#define PIC_ICW4_8086      0x01
#define PIC_EOI            0x20
#define PIC_READ_IRR       0x0a
#define PIC_READ_ISR       0x0b

/* OCW3's ESMM and SMM. */

/* Where a BIOS puts IRQ0 and IRQ8. */
#define PIC_BIOS_MASTER_VECTOR 0x08
#define PIC_BIOS_SLAVE_VECTOR  0x70

#define PIC_LINES    8
#define PIC_MASK_ALL 0xffff

#ifndef __ASSEMBLER__

#include <stdbool.h>
#include <x86/io.h>

enum irq {
    IRQ_TIMER = 0,
    IRQ_KEYBOARD = 1,
    IRQ_CASCADE = 2,
    IRQ_COM2 = 3,
    IRQ_COM1 = 4,
    IRQ_SPURIOUS_MASTER = 7,
    IRQ_RTC = 8,
    IRQ_MOUSE = 12,
    IRQ_FPU = 13,
    IRQ_SPURIOUS_SLAVE = 15,
    IRQ_COUNT = 16,
};

/* Bit n is set if IRQn is masked. */
static inline uint16_t pic_masks(void)
{
    return inb(PIC_SLAVE_DATA) << PIC_LINES | inb(PIC_MASTER_DATA);
}

static inline void pic_set_masks(uint16_t masks)
{
    outb(PIC_MASTER_DATA, masks);
    outb(PIC_SLAVE_DATA, masks >> PIC_LINES);
}

/* Bit n is set if IRQn was delivered and has had no EOI yet. */
static inline uint16_t pic_in_service(void)
{
    outb(PIC_MASTER_COMMAND, PIC_READ_ISR);
    outb(PIC_SLAVE_COMMAND, PIC_READ_ISR);
    uint16_t lines = inb(PIC_SLAVE_COMMAND) << PIC_LINES | inb(PIC_MASTER_COMMAND);
    /* Programs expect the command ports to show the request register, as after a reset. */
    outb(PIC_MASTER_COMMAND, PIC_READ_IRR);
    outb(PIC_SLAVE_COMMAND, PIC_READ_IRR);
    return lines;
}

/* A slave's IRQ is in service on both chips. */
static inline void pic_end_of_interrupt(unsigned irq)
{
    if (irq >= PIC_LINES)
        outb(PIC_SLAVE_COMMAND, PIC_EOI);
    outb(PIC_MASTER_COMMAND, PIC_EOI);
}

/* The vectors can only be set by starting both chips afresh. Call with interrupts off. */
static inline void pic_program(uint8_t master_vector, uint8_t slave_vector, uint16_t masks)
{
    /* ICW1: edge triggered, cascaded, and three more words follow. */
    outb(PIC_MASTER_COMMAND, PIC_ICW1_INIT | PIC_ICW1_WITH_ICW4);
    outb(PIC_SLAVE_COMMAND, PIC_ICW1_INIT | PIC_ICW1_WITH_ICW4);
    /* ICW2: the vector of each chip's first line, a multiple of 8. */
    outb(PIC_MASTER_DATA, master_vector);
    outb(PIC_SLAVE_DATA, slave_vector);
    /* ICW3: the master gets the slave's line as a bit, the slave gets it as a number. */
    outb(PIC_MASTER_DATA, 1 << IRQ_CASCADE);
    outb(PIC_SLAVE_DATA, IRQ_CASCADE);
    /* ICW4: an x86 processor, and handlers send the EOI themselves. */
    outb(PIC_MASTER_DATA, PIC_ICW4_8086);
    outb(PIC_SLAVE_DATA, PIC_ICW4_8086);
    /* ICW1 unmasked every line. */
    pic_set_masks(masks);
}

#endif

/* Two ports, with a bit for each line that is level-triggered. */
#define PIC_ELCR 0x4d0
