/* The interrupt descriptor table, and the C handler behind each gate. */
#include "protected.h"

#include <pmode/pmode.h>

SELDOM_WRITTEN static uint64_t idt[IDT_ENTRIES] __attribute__((aligned(8)));
SELDOM_WRITTEN static interrupt_handler *handlers[IDT_ENTRIES];

static bool is_irq(unsigned vector)
{
    return (vector >= IRQ_MASTER_VECTOR && vector < IRQ_MASTER_VECTOR + IRQ_COUNT) ||
           (vector == DOWNSHIFT_APIC_TICK_VECTOR && machine_info()->clock == DOWNSHIFT_CLOCK_APIC);
}

static void set_library_gate(uint8_t vector)
{
    bool is_trap = vector == EXC_DB || vector == EXC_BP || vector == EXC_OF;
    struct gate gate = {
        .selector = SELECTOR_CODE32,
        .offset = (uintptr_t)pm_interrupt_stubs[vector],
        .type = is_trap ? GATE_TRAP32 : GATE_INTERRUPT32,
        .not_present = vector >= EXCEPTION_COUNT && !is_irq(vector) && !handlers[vector],
    };

    /* A double fault usually means a ruined stack, and only a task switch brings a new one. */
    if (vector == EXC_DF && !handlers[vector])
        gate = (struct gate){.selector = SELECTOR_RESCUE_TSS, .type = GATE_TASK};
    idt[vector] = gate_encode(gate);
}

static uint64_t *table(void)
{
    static bool filled;

    for (unsigned vector = 0; !filled && vector < IDT_ENTRIES; vector++)
        set_library_gate(vector);
    filled = true;
    return idt;
}

void pm_idt_build(void)
{
    pm_idt_register = (struct table_register){sizeof idt - 1, linear_address(table())};
}

struct gate idt_get(uint8_t vector)
{
    return gate_decode(table()[vector]);
}

void idt_set(uint8_t vector, struct gate gate)
{
    table()[vector] = gate_encode(gate);
}

interrupt_handler *pm_swap_handler(uint8_t vector, interrupt_handler *handler)
{
    interrupt_handler *previous = handlers[vector];

    handlers[vector] = handler;
    return previous;
}

interrupt_handler *interrupt_set(uint8_t vector, interrupt_handler *handler)
{
    interrupt_handler *previous = pm_swap_handler(vector, handler);

    set_library_gate(vector);
    return previous;
}

static struct interrupt_frame *frame_at(uint16_t ss, uint32_t esp)
{
    if (ss == SELECTOR_STACK || ss & SELECTOR_IN_LDT)
        return (struct interrupt_frame *)esp;

    struct segment stack = gdt_get(ss);
    return pointer_to(stack.base + (stack.big ? esp : (uint16_t)esp));
}

void pm_dispatch(uint16_t ss, uint32_t esp)
{
    struct interrupt_frame *frame = frame_at(ss, esp);

    /* PUSHAD's slot is never popped. exception_print() finds the interrupted SS:SP in it. */
    frame->unused = (uint32_t)ss << 16 | (uint16_t)(esp + offsetof(struct interrupt_frame, esp));
    if (handlers[frame->vector])
        handlers[frame->vector](frame);
    else if (is_irq(frame->vector))
        pm_irq_dispatch(frame);
    else
        exception_default(frame);
}
