/* The one-way trip to a kernel that starts in flat 32-bit protected mode. */
#include <hw/memory_map.h>

/*
 * Multiboot promises no selectors. But a kernel such as xv6 loads its own GDT, never CS, FS or GS,
 * and works only if theirs are the usual first two, as from QEMU's loader.
 */
#define KERNEL_CODE 0x08
#define KERNEL_DATA 0x10
/* Linux wants the next two. */
#define LINUX_CODE  0x10
#define DESCRIPTOR  8

    .data
    .balign 8
kernel_gdt:                             /* GDTR's value takes the null descriptor's place */
    .word KERNEL_DATA + 7
    .long kernel_gdt
    .word 0
    .quad 0x00cf9b000000ffff            /* flat, execute and read */
    .quad 0x00cf93000000ffff            /* flat, read and write */

    .code16
    .text

/* _Noreturn void start_linux(uint32_t parameters, uint32_t eip) */
    .global start_linux
start_linux:
    mov %eax, %esi
    mov %edx, %ecx
    xor %ebx, %ebx
    xor %ebp, %ebp
    addw $DESCRIPTOR, kernel_gdt
    subl $DESCRIPTOR, kernel_gdt + 2
    mov $LINUX_CODE, %edi
    jmp 1f

/* _Noreturn void start_protected(uint32_t eax, uint32_t ebx, uint32_t eip) */
    .global start_protected
start_protected:
    mov %eax, %ebp
    mov %edx, %ebx
    mov $KERNEL_CODE, %edi
1:  mov %cs, %dx
    movzwl %dx, %edx
    shl $PARAGRAPH_SHIFT, %edx
    add %edx, kernel_gdt + 2
    add %esp, %edx                      /* our stack, for a kernel that forgets to set one up */
    call enter_protected_mode
    lgdtl %cs:kernel_gdt
    lea DESCRIPTOR(%di), %ax
    mov %ax, %ds
    mov %ax, %es
    mov %ax, %fs
    mov %ax, %gs
    mov %ax, %ss
    mov %edx, %esp
    pushl $0                            /* no IDT: the one for the switch would hide a fault */
    pushl $0
    lidtl (%esp)
    mov %ebp, %eax
    pushl %edi
    pushl %ecx
    xor %edi, %edi
    lretl
