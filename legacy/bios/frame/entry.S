/*
 * From an interrupt to a C function and back. Of the caller's stack this takes two bytes besides
 * the IRET frame.
 */
#include "frame/regs.h"

#define FRAME_FLAGS 4

    .data
/* Where the next service's frame goes: lower than stack_top while a service is calling out. */
    .global free_stack, free_stack_ss, current_service
free_stack:         .long stack_top
free_stack_ss:      .word 0
current_service:    .word 0

/* In use for a few instructions with interrupts off, while there is no stack to use. */
held_eax:           .long 0
held_esp:           .long 0
held_ss:            .word 0
held_stub:          .word 0
held_next:          .word 0

    .code16
    .text

    .global enter_service
enter_service:
    cli                                 /* a hook may have come here with a far call */
    cld
    popw %cs:held_stub
    mov %eax, %cs:held_eax
    mov %esp, %cs:held_esp
    mov %ss, %cs:held_ss
    mov %cs, %ax
    cmp %ax, %cs:held_ss
    je 1f
    lssl %cs:free_stack, %esp

1:  and $~3, %sp                        /* as C code expects it */
    pushl %cs:held_ss                   /* struct regs, from its end */
    pushl %cs:held_esp
    pushw $return_to_caller
    push %ax                            /* room for the flags */
    mov %cs:held_eax, %eax
    pushal
    push %ds
    push %es
    push %cs
    pop %ds

    mov %esp, %ebx
    mov %bx, %bp
    xchg %bp, current_service
    mov REGS_CALLER_STACK(%bx), %si
    mov REGS_CALLER_SS(%bx), %es
    mov %es:FRAME_FLAGS(%si), %ax
    mov %ax, REGS_FLAGS(%bx)
    push $0
    pop %es
    mov REGS_STUB(%bx), %di
    movzwl (%di), %edx
    mov %ebx, %eax
    calll run_service

    mov %bp, current_service
    mov REGS_CALLER_SS(%bx), %es
    mov REGS_FLAGS(%bx), %ax
    mov %ax, %es:FRAME_FLAGS(%si)
    mov REGS_NEXT(%bx), %ax
    mov %ax, held_next
    mov %di, held_stub
    pop %es
    pop %ds
    popal
    lssl REGS_CALLER_STACK - REGS_FLAGS(%esp), %esp
    jmp *%cs:held_next

    .global return_to_caller
return_to_caller:
    iret

/* The BIOS has its own, in damage.c. */
    .section .text.run_service, "ax"
    .weak run_service
run_service:
    jmp *%dx

    .text
    .global retry_after_halt, retry_at_once
retry_after_halt:
    pushw %cs:held_stub
    sti
    hlt
    jmp enter_service

retry_at_once:
    pushw %cs:held_stub
    sti
    pause
    jmp enter_service
