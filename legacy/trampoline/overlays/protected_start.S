/* The one-way trip to a kernel that starts in flat 32-bit protected mode. */
#include <contract/trampoline.h>
#include <hw/memory_map.h>

    .code16
    .text

/* _Noreturn void start_protected(uint32_t eax, uint32_t ebx, uint32_t eip) */
    .global start_protected
start_protected:
    mov %eax, %ebp
    mov %edx, %ebx
    mov %cs, %dx
    movzwl %dx, %edx
    shl $PARAGRAPH_SHIFT, %edx
    add %esp, %edx                      /* our stack, for a kernel that forgets to set one up */
    call enter_protected_mode
    mov %ax, %fs
    mov %ax, %gs
    mov %ax, %ss
    mov %edx, %esp
    pushl $0                            /* no IDT: the one for the switch would hide a fault */
    pushl $0
    lidtl (%esp)
    mov %ebp, %eax
    pushl $SELECTOR_CODE32
    pushl %ecx
    lretl
