/* Steps 3, 4 and 6: routing IRQs, the IDT, and an exception. */
#include "tour.h"

#include <hw/apic.h>

#define FIRST_SERVICE  0x30
#define SECOND_SERVICE 0x31
#define UD2_LENGTH     2
#define UD2_MARK       0x0badc0de

void route_interrupts(void)
{
    report_step("Routing");
    if (!machine_info()->has_pic) {
        report(SKIPPED, "this machine has no 8259 interrupt controllers");
        return;
    }
    bool refused = options.apic_off && !apic_disable();
    irq_start();
    bool all_masked = (pic_masks() | 1 << IRQ_CASCADE) == PIC_MASK_ALL;
    if (apic_mode() == APIC_MODE_OFF) {
        report(all_masked, "8259s remapped, masks %04X; APIC off", pic_masks());
        return;
    }
    uint32_t lint0 = apic_read(APIC_LVT_LINT0);
    report(all_masked && (lint0 & (APIC_DELIVERY_MASK | APIC_LVT_MASKED)) == APIC_DELIVER_EXTINT,
           "8259s remapped, masks %04X; %s: LINT0=%05X", pic_masks(),
           refused ? "APIC needed" : "virtual wire", lint0);
}

ONLY_32_BIT static void tell_vector(struct interrupt_frame *frame)
{
    frame->eax = frame->vector;
}

static unsigned count_gates(const uint64_t *idt, unsigned first, unsigned end, enum gate_type type)
{
    unsigned count = 0;

    for (unsigned vector = first; vector < end; vector++) {
        struct gate gate = gate_decode(idt[vector]);
        count += !gate.not_present && (!type || gate.type == type);
    }
    return count;
}

void install_handlers(void)
{
    struct table_register idtr;
    uint32_t first = 0, second = 0;

    interrupt_set(FIRST_SERVICE, tell_vector);
    interrupt_set(SECOND_SERVICE, tell_vector);
    __asm__ volatile("sidtl %0" : "=m"(idtr) : : "memory");

    const uint64_t *idt = pointer_to(idtr.base);
    unsigned size = (idtr.limit + 1) / sizeof *idt;
    unsigned exceptions = count_gates(idt, 0, EXCEPTION_COUNT, 0);
    unsigned irqs = count_gates(idt, IRQ_MASTER_VECTOR, FIRST_SERVICE, GATE_INTERRUPT32);
    report_step("IDT");
    report(exceptions == EXCEPTION_COUNT && irqs == IRQ_COUNT,
           "%u exceptions (%u trap gates), %u IRQs, %u not present", exceptions,
           count_gates(idt, 0, EXCEPTION_COUNT, GATE_TRAP32), irqs,
           size - count_gates(idt, 0, size, 0));

    __asm__ volatile("int %1" : "+a"(first) : "i"(FIRST_SERVICE));
    __asm__ volatile("int %1" : "+a"(second) : "i"(SECOND_SERVICE));
    report(first == FIRST_SERVICE && second == SECOND_SERVICE,
           "software interrupts came in on vectors %02Xh and %02Xh", first, second);
}

static struct interrupt_frame caught;

ONLY_32_BIT static void skip_instruction(struct interrupt_frame *frame)
{
    caught = *frame;
    frame->eip += UD2_LENGTH;
}

void survive_exception(void)
{
    uint32_t address;

    interrupt_set(EXC_UD, skip_instruction);
    __asm__ volatile("movl $1f, %0\n1: ud2" : "=&d"(address) : "a"(UD2_MARK) : "memory");
    interrupt_set(EXC_UD, NULL);

    report_step("Fault");
    report(caught.vector == EXC_UD && caught.eip == address && caught.eax == UD2_MARK,
           "UD2 at %08X was caught, and the program goes on", address);
    console_colour(COLOUR_LIGHT_CYAN, COLOUR_BLACK);
    printf("%*s", REPORT_INDENT, "");
    exception_print(&caught, REPORT_INDENT);
}
