/* From virtual-8086 mode to ring 0, on to real mode for an ordinary upcall, and all the way back. */
#include <hw/memory_map.h>
#include <x86/registers.h>

#include "vcpi.h"

#define PUSHAD_EAX 28

    .code16
    .text

    .global vcpi_go_up
vcpi_go_up:
    push %fs
    push %gs
    pushal
    mov %eax, %edi                      /* the monitor may change EAX and ESI */
    mov %esp, %ebp
    mov %cs, %bx
    mov vcpi_link + VCPI_LINK_OWN_ADDRESS, %esi
    mov $VCPI_SWITCH, %ax
    int $VCPI_INTERRUPT
    or $-1, %edi                        /* it refused: UPCALL_IMPOSSIBLE */
    jmp back_in_v86

/* The first megabyte is mapped to itself where the BIOS is, so paging can simply go. */
    .global vcpi_arrival
vcpi_arrival:
    mov $SELECTOR_DATA16, %ax
    mov %ax, %ds
    mov %ax, %es
    mov %ax, %fs
    mov %ax, %gs
    mov %ax, %ss
    mov %ebp, %esp
    mov %cr0, %ebp
    mov %ebp, %eax
    and $~(CR0_PG | CR0_PE), %eax
    push %bx
    push $1f
    mov %eax, %cr0
    lret
1:  mov %bx, %ds
    mov %bx, %ss
    mov %edi, %eax
    calll go_up
    mov %eax, %edi

    mov %ebp, %cr0
    ljmp $SELECTOR_CODE16, $2f
    /* The monitor returns through an IRET frame, and wants a flat stack to be sure of finding it. */
2:  movzwl %bx, %ebx
    mov %esp, %ebp
    mov %ebx, %edx
    shl $PARAGRAPH_SHIFT, %edx
    add %esp, %edx
    mov $VCPI_SELECTOR_FLAT, %ax
    mov %ax, %ds
    mov %ax, %ss
    mov %edx, %esp
    pushl $0                            /* GS */
    pushl $0                            /* FS */
    pushl %ebx                          /* DS */
    pushl $0                            /* ES */
    pushl %ebx                          /* SS */
    pushl %ebp                          /* ESP */
    pushl $FLAG_VM | FLAG_IOPL | FLAG_ALWAYS_SET
    pushl %ebx                          /* CS */
    pushl $back_in_v86
    mov $VCPI_SWITCH, %eax
    lcalll *%cs:vcpi_link + VCPI_LINK_MONITOR

back_in_v86:
    mov %edi, PUSHAD_EAX(%esp)
    popal
    pop %gs
    pop %fs
    retl
