/* From an interrupt gate to C: builds a struct interrupt_frame and calls pm_dispatch(). */
#include "protected.h"

/* #DF, #TS, #NP, #SS, #GP, #PF, #AC, #CP, #VC and #SX */
#define PUSHES_ERROR_CODE(v) \
    (v == 8 || (v >= 10 && v <= 14) || v == 17 || v == 21 || v == 29 || v == 30)

    .code32
    .text

/* The processor does not say which vector it took, so each has a stub of STUB_SIZE bytes. */
    .globl pm_interrupt_stubs
pm_interrupt_stubs:
    vector = 0
    .rept 256
    pushl $(vector ^ 0x80) - 0x80 /* as a signed byte, which has the short encoding */
    .if PUSHES_ERROR_CODE(vector)
    {disp32} jmp save_registers
    .else
    {disp32} jmp add_error_code
    .endif
    vector = vector + 1
    .endr

add_error_code:
    pushl (%esp)
    movl $0, 4(%esp)
save_registers:
    andl $0xff, (%esp)
    pushal
    pushw %ds
    pushw %es
    movw $SELECTOR_DATA, %ax
    movw %ax, %ds
    movw %ax, %es
    cld

    /* C needs SS and DS to share a base. From a stack of the program's own making, move away. */
    movl %ss, %esi
    movl %esp, %ebx
    cmpw $SELECTOR_STACK, %si
    je 1f
    cmpw %ax, %si
    je 1f
    movw %ax, %ss
    movl $pm_rescue_stack + RESCUE_STACK_SIZE, %esp
1:  pushl %ebx
    pushl %esi
    call pm_dispatch.32
    movw %si, %ss
    movl %ebx, %esp

    .globl pm_resume
pm_resume:
    popw %es
    popw %ds
    popal
    addl $8, %esp
    iretl
