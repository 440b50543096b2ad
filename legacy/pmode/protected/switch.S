/*
 * The two mode switches (Intel SDM volume 3, "Mode Switching"). Every segment has the program's own
 * as its base, so offsets, and with them the stack, mean the same on both sides.
 */
#include "protected.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#define CR0_PG_BIT           31
#define DESCRIPTOR_TYPE_BYTE 5
#define TSS_BUSY             0x02

    .text
    .code16

.macro load_data_segments
    movw %ax, %ds
    movw %ax, %es
    movw %ax, %fs
    movw %ax, %gs
.endm

/* To 16-bit protected mode, with the bits in EDX set in CR0. Interrupts are off. */
.macro to_protected_mode gdt_register, idt_register
    lgdtl \gdt_register
    movl %cr0, %eax
    orl %edx, %eax
    lidtl \idt_register
    movl %eax, %cr0
    /* CS still has real mode's base and limit in its hidden part. A far jump loads a descriptor. */
    ljmp $SELECTOR_CODE16, $8f
8:  movw $SELECTOR_STACK, %ax
    movw %ax, %ss
    movw $SELECTOR_DATA, %ax
    load_data_segments
.endm

/* From SELECTOR_CODE16 to real mode. Interrupts are off, and paging maps this code to itself. */
.macro to_real_mode
    movl %cr0, %edx
    btrl $CR0_PG_BIT, %edx
    jnc 8f
    movl %edx, %cr0
    /* Real mode changes only a segment's base, so limits and types must be right beforehand. */
8:  movw $SELECTOR_DATA16, %ax
    movw %ax, %ss
    load_data_segments
    pushw pm_program_segment
    pushw $9f
    movw %sp, %bx
    lidtl real_mode_table
    andb $~CR0_PE, %dl
    movl %edx, %cr0
    ljmp *(%bx)
9:  addw $4, %sp
    movw %cs, %ax
    movw %ax, %ss
    load_data_segments
.endm

/* int pm_call_in_protected_mode(int (*function)(void), uint32_t code_selector) */
    .globl pm_call_in_protected_mode, pm_call_in_protected_mode.16
pm_call_in_protected_mode:
pm_call_in_protected_mode.16:
    pushl %ebp
    movl %esp, %ebp
    pushl %ebx
    movl $CR0_PE, %edx
    to_protected_mode pm_gdt_register, pm_idt_register
    /* LTR marks a TSS busy, and refuses one that an earlier trip has marked. */
    andb $~TSS_BUSY, pm_gdt + SELECTOR_TSS + DESCRIPTOR_TYPE_BYTE
    movw $SELECTOR_TSS, %ax
    ltr %ax
    /* A reset leaves an LDT at address 0, and most BIOSes leave that as it is. */
    xorw %ax, %ax
    lldt %ax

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
    pushl %eax

    cmpb $0, pm_must_tidy
    je 4f
    movl $pm_irq_restore.32, %eax
    lcalll $SELECTOR_RING0_GATE, $0
4:  xorw %ax, %ax
    lldt %ax
    to_real_mode
    popl %eax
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
    sgdtl visitor_gdt_register
    sidtl visitor_idt_register
    movl %cr0, %esi
    to_real_mode
    pushl ARGUMENT(%ebp)
    calll *FUNCTION(%ebp)
    popl %eax
    movl %esi, %edx
    to_protected_mode visitor_gdt_register, visitor_idt_register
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
    .lcomm visitor_gdt_register, 6
    .lcomm visitor_idt_register, 6
