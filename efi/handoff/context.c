#include "handoff/context.h"

#include <contract/trampoline.h>
#include <x86/cpu.h>
#include <x86/registers.h>

#include "resident/cpu.h"
#include "resident/resident.h"

void context_move_bios(const struct context *context, uint32_t bios)
{
    uint64_t *gdt = (uint64_t *)context->gdtr.base;

    gdt[SELECTOR_CODE16 / sizeof(*gdt)] = segment_encode(
        (struct segment){.base = bios, .limit = SEGMENT_LIMIT_64K, .type = SEG_CODE_XR});
    gdt[SELECTOR_DATA16 / sizeof(*gdt)] = segment_encode(
        (struct segment){.base = bios, .limit = SEGMENT_LIMIT_64K, .type = SEG_DATA_RW});
    gdt[SELECTOR_UNREAL / sizeof(*gdt)] = segment_encode((struct segment){
        .base = bios, .limit = SEGMENT_LIMIT_MAX, .page_granular = true, .type = SEG_DATA_RW});
}

static void load_segments(const struct table_register *gdtr)
{
    __asm__ volatile("lgdt %0" : : "m"(*gdtr) : "memory");
    /* A reset leaves an LDT at address 0, where the payload will have its interrupt table. */
    __asm__ volatile("lldt %w0" : : "r"(0));
    load_idt(&resident.cpu.idtr);
    __asm__ volatile("mov %0, %%ds\n"
                     "mov %0, %%es\n"
                     "mov %0, %%fs\n"
                     "mov %0, %%gs\n"
                     "mov %0, %%ss\n"
                     /* A far return to the next instruction loads CS. */
                     "push %1\n"
                     "call 1f\n"
                     "jmp 2f\n"
                     "1: " FAR_RETURN "\n"
                     "2:"
                     :
                     : "r"(SELECTOR_DATA32), "i"(SELECTOR_CODE)
                     : "memory");
}

static void (*continuation)(void);

static void on_own_stack(void)
{
    cpu_state_load(&resident.cpu);
    continuation();
}

void context_enter(const struct context *context, void (*next)(void))
{
    continuation = next;
    disable_interrupts();
    /* A shadow stack would not follow us. */
    write_cr4(read_cr4() & ~CR4_CET);
    load_segments(&context->gdtr);
    __asm__ volatile("mov %0, %%esp\n"
                     "call *%1"
                     :
                     : "r"(context->stack_top), "r"(on_own_stack)
                     : "memory");
    __builtin_unreachable();
}
