/* The library's IDT, and interrupt handlers in C. Both last from one pmode_run() to the next. */
#pragma once

#include <stdint.h>
#include <x86/descriptor.h>
#include <x86/exception.h>

#define IDT_ENTRIES 256

/* The interrupted code's state. What a handler leaves here, that code goes on with. */
struct interrupt_frame {
    uint16_t es, ds;
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax;
    uint32_t vector;
    uint32_t error_code; /* 0 if the processor pushes none */
    uint32_t eip;
    uint16_t cs, : 16;
    uint32_t eflags;
    /* Only after a change of ring: */
    uint32_t esp;
    uint16_t ss, : 16;
    /* Only from virtual-8086 mode: */
    uint16_t v86_es, : 16, v86_ds, : 16, v86_fs, : 16, v86_gs, : 16;
};

/* Runs as 32-bit code in ring 0. */
typedef void interrupt_handler(struct interrupt_frame *frame);

/*
 * Gives the vector a 32-bit gate with DPL 0: a trap gate for #DB, #BP and #OF, otherwise an
 * interrupt gate. A null handler brings back the default. Returns the handler that was there.
 */
interrupt_handler *interrupt_set(uint8_t vector, interrupt_handler *handler);

/* For any other gate. To change a gate's type or DPL, get it, change it and set it. */
struct gate idt_get(uint8_t vector);
void idt_set(uint8_t vector, struct gate gate);

/* Prints name, vector, error code and address, then two indented lines of registers. */
void exception_print(const struct interrupt_frame *frame, int indent);

/* The default: prints "downshift: exception ..." and exits with 128 plus the vector. */
void exception_default(struct interrupt_frame *frame);
