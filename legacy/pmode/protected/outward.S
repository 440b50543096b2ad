/* Leaving ring 0, which only a return can do, and the ways back in. */
#include "protected.h"

    .code32
    .text

/* int pm_go_outward(const struct interrupt_frame *frame, uint32_t *inner_esp) */
    .globl pm_go_outward
pm_go_outward:
    pushfl
    cli
    pushal
    movl 40(%esp), %eax
    movl 44(%esp), %edx
    movl %esp, departure_esp
    movl %esp, (%edx)
    /* Return from an interrupt that never happened. */
    movl %eax, %esp
    jmp pm_resume

/* void pm_come_back(int result), in ring 0 again */
    .globl pm_come_back
pm_come_back:
    movl 4(%esp), %eax
    movl departure_esp, %esp
    movl %eax, 28(%esp) /* POPAD's EAX */
    movw $SELECTOR_DATA, %ax
    movw %ax, %fs
    movw %ax, %gs
    popal
    popfl
    ret

/* Behind SELECTOR_RING0_GATE: calls the errand in EAX with the argument in EDX. */
    .globl pm_ring0_gate_entry
pm_ring0_gate_entry:
    pushfl
    cli
    pushl %ds
    pushl %es
    movw $SELECTOR_DATA, %cx
    movw %cx, %ds
    movw %cx, %es
    pushl %edx
    call *%eax
    popl %edx
    popl %es
    popl %ds
    popfl
    lret

    .lcomm departure_esp, 4
