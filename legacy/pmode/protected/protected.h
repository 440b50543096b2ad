/* What the library's protected-mode files share. Assembler may include this. */
#pragma once

#include <pmode/segments.h>

/* The GDT's entries after the public ones. */
#define SELECTOR_RING0_GATE   0x40
#define SELECTOR_RESCUE_TSS   0x48
#define SELECTOR_OUTER_CODE   0x50 /* ring_run() gives these two the ring's DPL */
#define SELECTOR_OUTER_DATA   0x58
#define SELECTOR_FIRST_UNUSED 0x60

#define RESCUE_STACK_SIZE 2048
#define STUB_SIZE         7

#ifndef __ASSEMBLER__

#include "../runtime/runtime.h"

#include <pmode/interrupts.h>
#include <x86/tss.h>

#define IO_BITMAP_SIZE (0x10000 / 8)

typedef void errand(const void *argument);
#define NO_ARGUMENT __attribute__((unused)) const void *nothing

/* run.c. Whoever changes the 8259s' vectors, the APIC or the main TSS sets pm_must_tidy. */
extern bool pm_must_tidy;
extern uint16_t pm_real_mode_masks;

/* switch.S */
extern struct table_register pm_gdt_register, pm_idt_register;
int pm_call_in_protected_mode(int (*function)(void), uint32_t code_selector);
void pm_call_in_real_mode(errand *function, const void *argument);

/* entry.S */
extern const char pm_interrupt_stubs[][STUB_SIZE];
extern char pm_rescue_stack[RESCUE_STACK_SIZE];

/* outward.S */
extern const char pm_ring0_gate_entry[];
/* Starts the code that the frame describes, and returns what pm_come_back() is given. */
int pm_go_outward(const struct interrupt_frame *frame, uint32_t *inner_esp);
_Noreturn void pm_come_back(int result);

/* From any ring and either width of code: runs the errand as 32-bit code, with interrupts off. */
static inline void pm_call_in_ring0(errand *function, const void *argument)
{
    __asm__ volatile("lcalll %2, $0"
                     : "+a"(function), "+d"(argument)
                     : "i"(SELECTOR_RING0_GATE)
                     : "ecx", "memory", "cc");
}

/* A frame that calls `function` on a stack well below the caller's, to return to `return_to`. */
struct interrupt_frame pm_outward_frame(uintptr_t function, uintptr_t return_to);

extern uint64_t pm_gdt[GDT_ENTRIES];
void pm_gdt_build(void);
struct segment pm_program_wide(enum segment_type type, unsigned dpl);
void pm_idt_build(void);
/* Changes the handler and leaves the gate alone. */
interrupt_handler *pm_swap_handler(uint8_t vector, interrupt_handler *handler);

void pm_tasks_build(void);
void pm_tasks_reset(void);
void pm_tasks_set_cr3(uint32_t directory);
uint8_t *pm_io_bitmap(void);
_Noreturn void pm_report_double_fault(const struct tss *failed);

/* Set while a TRY is under way; returns true if it has dealt with the exception. */
extern bool (*pm_exception_catcher)(struct interrupt_frame *frame);
bool pm_frame_has_stack(const struct interrupt_frame *frame);

void pm_irq_dispatch(struct interrupt_frame *frame);
/* True, with nothing more to do, if the 8259 raised this IRQ without a request. */
bool pm_irq_dismiss_spurious(unsigned irq);
void pm_irq_restore(void);
void pm_irq_resume_in_real_mode(void);

void pm_apic_open_virtual_wire(void);
void pm_apic_end_of_interrupt(void);
void pm_apic_restore(void);

#endif
