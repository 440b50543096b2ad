/*
 * From C to other people's code. It runs on the stack of whoever called the BIOS, as it would
 * under a ROM, and may call the BIOS in turn.
 */
#include "frame/regs.h"

#define SAVED_SIZE (REGS_FLAGS + 2)

    .data
target:     .long 0
stack:      .long 0                     /* with stack_ss, an operand for LSS */
stack_ss:   .word 0
with_interrupts: .byte 0

    .code16
    .text

/* Pops the registers in the struct at SI, and switches to `stack`. */
.macro load_registers
    sub $SAVED_SIZE, %sp
    mov %sp, %di
    mov $SAVED_SIZE, %cx
    push %ds
    pop %es
    rep movsb
    pop %es
    pop %ds
    popal
    popf
    lssl %cs:stack, %esp
.endm

/* void call_handler(struct far_pointer handler, struct regs *regs) */
    .global call_handler
call_handler:
    pushal
    pushw current_service
    pushw free_stack
    push %dx
    mov %eax, target
    mov %sp, free_stack

    /* Before there is a caller, or when the caller is the BIOS, this stack will do. */
    mov %esp, stack
    mov %ss, stack_ss
    mov current_service, %bx
    test %bx, %bx
    jz 1f
    mov REGS_CALLER_SS(%bx), %ax
    cmp %ax, stack_ss
    je 1f
    mov %ax, stack_ss
    mov REGS_CALLER_STACK(%bx), %eax
    mov %eax, stack

1:  mov %dx, %si
    load_registers
    pushw %cs:free_stack
    pushf
    lcall *%cs:target
    cli
    popw %cs:free_stack
    lssl %cs:free_stack, %esp

    pushf
    pushal
    push %ds
    push %es
    cld
    mov %cs, %ax
    mov %ax, %ds
    mov %ax, %es
    mov %sp, %si
    mov SAVED_SIZE(%si), %di
    mov $SAVED_SIZE, %cx
    rep movsb
    mov %cx, %es
    add $SAVED_SIZE + 2, %sp
    popw free_stack
    popw current_service
    popal
    retl

/* Handlers for call_handler. A V86 monitor sees an INT, but no far call through the table. */
.macro RAISE name, vector
    .global \name
\name:
    int $\vector
    lret $2
.endm
    RAISE raise_system_interrupt, 0x15
    RAISE raise_vcpi_interrupt, 0x67

/* A handler for call_handler. STI takes effect one instruction late. */
    .global open_interrupt_window
open_interrupt_window:
    sti
    nop
    pause
    iret

/* _Noreturn void leave_bios(const struct regs *regs, struct far_pointer to, bool interrupts_on) */
    .global leave_bios
leave_bios:
    mov %ax, %si
    mov %edx, target
    mov REGS_CALLER_STACK(%si), %eax
    mov %eax, stack
    mov REGS_CALLER_SS(%si), %ax
    mov %ax, stack_ss
    movw $stack_top, free_stack
    movw $0, current_service
    mov %cl, with_interrupts
    load_registers
    cmpb $0, %cs:with_interrupts
    je 1f
    sti
1:  ljmp *%cs:target
