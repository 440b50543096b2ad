/* void switch_to_five_levels(uint64_t root). The depth changes only while paging is off. */
#include <x86/registers.h>

/* In EDK II's GDT. */
#define FIRMWARE_CODE32 0x10

    .text
    .global switch_to_five_levels
    .hidden switch_to_five_levels
switch_to_five_levels:
    pushfq
    cli
    push %rbx
    push %rbp
    mov %cs, %edx
    lea 2f(%rip), %rsi
    lea 1f(%rip), %rax
    push $FIRMWARE_CODE32
    push %rax
    lretq

    .code32
1:  mov %cr0, %ecx
    and $~CR0_PG, %ecx
    mov %ecx, %cr0
    mov %cr4, %eax
    or $CR4_LA57, %eax
    mov %eax, %cr4
    mov %edi, %cr3
    or $CR0_PG, %ecx
    mov %ecx, %cr0
    push %edx
    push %esi
    lret

    .code64
2:  pop %rbp
    pop %rbx
    popfq
    ret
