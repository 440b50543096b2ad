/*
 * Neither vendor switches the general registers. These macros exchange the host's for the array at
 * RDI, all but RSP, and change no flag.
 */

.macro each_register operation
    .set offset, 0
    .irp name, rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15
    .ifc \name, rdi
    .set offset_of_rdi, offset
    .else
    .ifnc \name, rsp
    \operation \name
    .endif
    .endif
    .set offset, offset + 8
    .endr
.endm

.macro load_register name
    mov offset(%rdi), %\name
.endm

.macro save_register name
    mov %\name, offset(%rdi)
.endm

.macro save_host_registers
    .irp name, rbx, rbp, r12, r13, r14, r15, rdi
    push %\name
    .endr
.endm

.macro load_guest_registers
    each_register load_register
    mov offset_of_rdi(%rdi), %rdi
.endm

.macro back_to_host_registers
    push %rdi
    mov 8(%rsp), %rdi
    each_register save_register
    pop offset_of_rdi(%rdi)
    .irp name, rdi, r15, r14, r13, r12, rbp, rbx
    pop %\name
    .endr
.endm
