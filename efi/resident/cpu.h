/* The processor's system state, as the resident part and the firmware each want it. */
#pragma once

#include <stdbool.h>
#include <x86/cpu.h>
#include <x86/descriptor.h>
#include <x86/io.h>

#include "memory/page_tables.h"

#ifdef __x86_64__
#define IS_64_BIT     true
#define SELECTOR_CODE SELECTOR_CODE64
#define FAR_RETURN    "lretq"
#else
#define IS_64_BIT     false
#define SELECTOR_CODE SELECTOR_CODE32
#define FAR_RETURN    "lret"
#endif

/* An IDT entry in the firmware's mode. */
struct native_gate {
    uint64_t halves[sizeof(uintptr_t) / sizeof(uint32_t)];
};

struct cpu_state {
    uintptr_t cr0, cr3, cr4;
    uint64_t efer;
    bool has_efer;
    struct table_register idtr;
};

struct native_gate interrupt_gate(const void *handler);

struct cpu_state cpu_state_read(void);

/* Both states must map the running code, its data and its stack to themselves. */
void cpu_state_load(const struct cpu_state *state);

bool cpu_has_pat(void);

/* Makes the framebuffer's pages write-combined, for the processor that calls it. */
void enable_write_combining(void);

static inline void load_idt(const struct table_register *idtr)
{
    __asm__ volatile("lidt %0" : : "m"(*idtr) : "memory");
}

static inline void take_pending_interrupt(void)
{
    enable_interrupts();
    io_delay();
    disable_interrupts();
}

/* The depth cannot change while in long mode, so all tables have the firmware's. */
enum paging_levels paging_levels_now(void);
