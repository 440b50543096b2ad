/*
 * The two mode switches (Intel SDM volume 3, "Mode Switching"). Every segment has the program's own
 * as its base, so offsets, and with them the stack, mean the same on both sides.
 */
#include "protected.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

    .text
    .code16

/* From real mode to 16-bit protected mode, with the bits in EDX set in CR0. Interrupts are off. */
to_protected_mode:
    lgdtl pm_gdt_register
    movl %cr0, %eax
    orl %edx, %eax
    lidtl pm_idt_register
    movl %eax, %cr0
    /* CS still has real mode's base and limit in its hidden part. A far jump loads a descriptor. */
    ljmp $SELECTOR_CODE16, $1f
1:  movw $SELECTOR_STACK, %ax
    movw %ax, %ss
    movw $SELECTOR_DATA, %ax
    jmp load_data_segments

/* From SELECTOR_CODE16 to real mode. Interrupts are off, and paging maps this code to itself. */
to_real_mode:
    movl %cr0, %eax
    andl $~CR0_PG, %eax
    movl %eax, %cr0
    /* Real mode changes only a segment's base, so limits and types must be right beforehand. */
    movw $SELECTOR_DATA16, %ax
    movw %ax, %ss
    call load_data_segments
    pushw pm_program_segment
    pushw $1f
    movl %cr0, %eax
    andl $~CR0_PE, %eax
    lidtl real_mode_table
    movl %eax, %cr0
    movw %sp, %bx
    ljmp *(%bx)
1:  addw $4, %sp
    movw %cs, %ax
    movw %ax, %ss
load_data_segments:
    movw %ax, %ds
    movw %ax, %es
    movw %ax, %fs
    movw %ax, %gs
    ret

/* int pm_call_in_protected_mode(int (*function)(void), uint32_t code_selector) */
    .globl pm_call_in_protected_mode
pm_call_in_protected_mode:
    pushl %ebp
    movl %esp, %ebp
    pushl %ebx
    movl $CR0_PE, %edx
    call to_protected_mode
    movl 8(%ebp), %ecx
    cmpw $SELECTOR_CODE32, 12(%ebp)
    je 1f
    calll *%ecx
    jmp 3f
1:  ljmp $SELECTOR_CODE32, $2f
    .code32
2:  call *%ecx
    ljmp $SELECTOR_CODE16, $3f
    .code16
3:  cli
    movl %eax, %ecx
    call to_real_mode
    movl %ecx, %eax
    popl %ebx
    popl %ebp
    retl

/*
 * void pm_call_in_real_mode(errand *function, const void *argument), from ring 0 with interrupts
 * off, in 32-bit code.
 */
    .code32
    .globl pm_call_in_real_mode
pm_call_in_real_mode:
    lcall $SELECTOR_CODE16, $visit_real_mode
    ret

    .code16

#define FUNCTION 16
#define ARGUMENT 20

visit_real_mode:
    pushl %ebp
    movl %esp, %ebp
    pushal
    pushw %ss
    pushw %es
    pushw %fs
    pushw %gs
    /* The program may have tables of its own by now. */
    sgdtl pm_gdt_register
    sidtl pm_idt_register
    movl %cr0, %esi
    call to_real_mode
    pushl ARGUMENT(%ebp)
    calll *FUNCTION(%ebp)
    popl %eax
    movl %esi, %edx
    call to_protected_mode
    popw %gs
    popw %fs
    popw %es
    popw %ss
    popal
    popl %ebp
    lretl

    .data
real_mode_table:
    .word IVT_LIMIT
    .long IVT_ADDRESS

    .comm pm_gdt_register, 6, 2
    .comm pm_idt_register, 6, 2
