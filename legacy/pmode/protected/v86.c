/*
 * A virtual-8086 monitor. The guest runs with IOPL 3 and every port open, so it handles IF and the
 * hardware itself. What comes here is each interrupt, which the processor sends through the IDT
 * and the monitor passes on to the real-mode vector table, and HLT.
 */
#include "protected.h"

#include <hw/ivt.h>
#include <hw/memory_map.h>
#include <pmode/pmode.h>

#define OPCODE_INT3 0xcc
#define OPCODE_INT  0xcd
#define OPCODE_INTO 0xce
#define OPCODE_HLT  0xf4

#define DOS_TERMINATE     0x20
#define BIOS_BLOCK_MOVE   0x87
#define BLOCK_MOVE_SOURCE 2 /* entries in the caller's descriptor table */
#define BLOCK_MOVE_TARGET 3

/* The guest's function returns to this instruction, and the monitor knows it by its address. */
static const uint8_t finish_line = OPCODE_HLT;

static struct v86_counts counted;
static struct interrupt_frame *halted_guest;

static void *guest_memory(uint16_t segment, uint16_t offset)
{
    return pointer_to((segment << PARAGRAPH_SHIFT) + offset);
}

static void guest_push(struct interrupt_frame *guest, uint16_t value)
{
    guest->esp = (guest->esp & ~SEGMENT_LIMIT_64K) | (uint16_t)(guest->esp - sizeof value);
    *(uint16_t *)guest_memory(guest->ss, guest->esp) = value;
}

/* Does to the guest what an interrupt does in real mode. */
static void reflect(struct interrupt_frame *guest, uint8_t vector)
{
    const struct far_pointer *table = pointer_to(IVT_ADDRESS);

    guest_push(guest, guest->eflags);
    guest_push(guest, guest->cs);
    guest_push(guest, guest->eip);
    guest->eflags &= ~(FLAG_IF | FLAG_TF | FLAG_AC);
    guest->cs = table[vector].segment;
    guest->eip = table[vector].offset;
}

/* A BIOS would enter protected mode for this, which it cannot do from here. */
static void block_move(struct interrupt_frame *guest)
{
    const uint64_t *table = guest_memory(guest->v86_es, guest->esi);

    memcpy(pointer_to(segment_decode(table[BLOCK_MOVE_TARGET]).base),
           pointer_to(segment_decode(table[BLOCK_MOVE_SOURCE]).base),
           (uint16_t)guest->ecx * sizeof(uint16_t));
    guest->eax &= ~0xff00;
    guest->eflags = (guest->eflags & ~FLAG_CF) | FLAG_ZF;
    counted.block_moves++;
}

static void software_interrupt(struct interrupt_frame *guest, uint8_t vector, unsigned length)
{
    uint8_t function = guest->eax >> 8;

    guest->eip += length;
    counted.software_interrupts++;
    /* DOS must not free the memory that the monitor is running in. */
    if (guest->cs == program_segment() && vector == DOS_INTERRUPT && function == DOS_EXIT)
        exit((uint8_t)guest->eax);
    if (guest->cs == program_segment() && vector == DOS_TERMINATE)
        exit(0);
    if (vector == SYSTEM_VECTOR && function == BIOS_BLOCK_MOVE)
        block_move(guest);
    else
        reflect(guest, vector);
}

static void halt_for(struct interrupt_frame *guest)
{
    if (!(guest->eflags & FLAG_IF))
        pm_fail("virtual-8086 mode", "HLT with interrupts off would never end");
    guest->eip++;
    counted.halts++;
    halted_guest = guest;
    __asm__ volatile("sti; hlt; cli" ::: "memory");
}

/* HLT is privileged, and INT finds a gate with DPL 0: both raise #GP. */
ONLY_32_BIT static void on_protection_fault(struct interrupt_frame *frame)
{
    if (!(frame->eflags & FLAG_VM)) {
        exception_default(frame);
        return;
    }
    const uint8_t *code = guest_memory(frame->cs, frame->eip);
    if (code == &finish_line)
        pm_come_back(frame->eax);
    else if (*code == OPCODE_HLT)
        halt_for(frame);
    else if (*code == OPCODE_INT)
        software_interrupt(frame, code[1], 2);
    else if (*code == OPCODE_INT3 || *code == OPCODE_INTO)
        software_interrupt(frame, *code == OPCODE_INT3 ? EXC_BP : EXC_OF, 1);
    else
        exception_default(frame);
}

/* The guest's handler sends the 8259 its EOI. The APIC is out of its reach. */
ONLY_32_BIT static void on_irq(struct interrupt_frame *frame)
{
    unsigned irq = frame->vector - IRQ_MASTER_VECTOR;

    if (frame->vector == DOWNSHIFT_APIC_TICK_VECTOR) {
        pm_apic_end_of_interrupt();
        irq = IRQ_TIMER;
    }
    if (pm_irq_dismiss_spurious(irq))
        return;
    if (!(frame->eflags & FLAG_VM)) {
        /* It woke halt_for(). No second one may come before the guest has seen this one. */
        frame->eflags &= ~FLAG_IF;
        frame = halted_guest;
    }
    counted.hardware_interrupts++;
    /* From this mode the BIOS cannot reach a framebuffer's painter. */
    if (irq == IRQ_TIMER && machine_info()->needs_refresh)
        console_refresh();
    reflect(frame, irq < PIC_LINES ? PIC_BIOS_MASTER_VECTOR + irq
                                   : PIC_BIOS_SLAVE_VECTOR + irq - PIC_LINES);
}

#define HANDLER_COUNT (IRQ_COUNT + 2)

/* Exchanges the monitor's handlers for the program's, or back. */
static void swap_handlers(interrupt_handler *handlers[HANDLER_COUNT])
{
    for (unsigned irq = 0; irq < IRQ_COUNT; irq++)
        handlers[irq] = pm_swap_handler(IRQ_MASTER_VECTOR + irq, handlers[irq]);
    handlers[IRQ_COUNT] = pm_swap_handler(DOWNSHIFT_APIC_TICK_VECTOR, handlers[IRQ_COUNT]);
    handlers[IRQ_COUNT + 1] = pm_swap_handler(EXC_GP, handlers[IRQ_COUNT + 1]);
}

int v86_run(int (*function)(void), struct v86_counts *counts)
{
    interrupt_handler *handlers[HANDLER_COUNT];

    pm_require_ring0(__func__);
    uint32_t flags = pm_hold_interrupts();
    irq_start();
    for (unsigned i = 0; i < HANDLER_COUNT; i++)
        handlers[i] = i <= IRQ_COUNT ? on_irq : on_protection_fault;
    swap_handlers(handlers);
    uint16_t masks = pic_masks();
    pic_set_masks(pm_real_mode_masks);
    /* In this mode the bitmap decides about ports, whatever IOPL is. */
    memset(pm_io_bitmap(), 0, IO_BITMAP_SIZE);
    counted = (struct v86_counts){};

    struct interrupt_frame guest = pm_outward_frame((uintptr_t)function, (uintptr_t)&finish_line);
    guest.cs = guest.ss = guest.v86_ds = guest.v86_es = program_segment();
    guest.eflags = FLAG_VM | FLAG_IOPL | FLAG_IF | FLAG_ALWAYS_SET;
    int result = pm_go_outward(&guest, &task_main()->inner_stack[0].esp);

    memset(pm_io_bitmap(), UINT8_MAX, IO_BITMAP_SIZE);
    pm_real_mode_masks = pic_masks();
    pic_set_masks(masks);
    swap_handlers(handlers);
    cpu_set_flags(flags);
    if (counts)
        *counts = counted;
    return result;
}
