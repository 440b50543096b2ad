/* The little DOS's start and its interrupt entries. It borrows the BIOS's service frame. */
#include "frame/entry.inc"
#include "layout.h"

    .global arena_offset
    .set arena_offset, (FIRST_BLOCK_SEGMENT - DOS_SEGMENT) << PARAGRAPH_SHIFT

    .code16
    .section .start, "ax"

    .global dos_start
dos_start:
    cli
    cld
    mov %cs, %ax
    mov %ax, %ds
    mov %ax, %ss
    mov $stack_top, %esp
    mov %ax, free_stack_ss
    xor %ax, %ax
    mov %ax, %es
    mov %ax, %fs
    mov %ax, %gs
    calll dos_main

    .text
    SERVICE int1b_entry, control_break_service
    SERVICE int20_entry, terminate_service
    SERVICE int23_entry, control_c_service
    SERVICE int29_entry, fast_console_service

/*
 * An interrupt handler that never returns abandons the call that was waiting for a key, and its
 * frame. Calls do not nest this deep otherwise, so the stack starts over.
 */
    .global int21_entry
int21_entry:
    cmpw $abandoned_stack, %cs:free_stack
    jae serve_int21
    movw $stack_top, %cs:free_stack
    SERVICE serve_int21, dos_service

/*
 * The handler gets the caller's registers and stack, and need not come back. If it does, the call
 * starts again. Only RETF, which leaves the flags on the stack, with CF set ends the program.
 */
    .global raise_control_c
raise_control_c:
    mov %sp, %cs:sp_before_handler
    clc
    int $CONTROL_C_VECTOR
    jc 1f
    cmp %sp, %cs:sp_before_handler
    je int21_entry
    popf
    jmp int21_entry
1:  cmp %sp, %cs:sp_before_handler
    je int21_entry
    jmp int23_entry

    .data
sp_before_handler: .word 0
