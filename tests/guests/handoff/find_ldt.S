/*
 * Exits with 1 if there is an LDT at address 0, as a reset leaves one. It does without the library,
 * which loads LDTR itself.
 */
#include <x86/registers.h>

#define FIRST_IN_LDT  4
#define WRITABLE_DATA 0x9300 /* a descriptor's upper half */
#define DOS_EXIT      0x4c

    .code16
    cli
    pushw $0
    popw %es
    movl $WRITABLE_DATA, %edx
    xchgl %edx, %es:4

    movl %cr0, %ebx
    leal CR0_PE(%ebx), %eax
    movl %eax, %cr0
    movw $FIRST_IN_LDT, %ax
    verw %ax
    setz %al
    movl %ebx, %cr0

    movl %edx, %es:4
    sti
    movb $DOS_EXIT, %ah
    int $0x21
