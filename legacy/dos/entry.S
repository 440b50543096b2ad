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
    mov %ax, free_stack + 4
    xor %ax, %ax
    mov %ax, %es
    mov %ax, %fs
    mov %ax, %gs
    calll dos_main

    .text
    SERVICE int20_entry, terminate_service
    SERVICE int21_entry, dos_service
    SERVICE int23_entry, control_c_service
    SERVICE int29_entry, fast_console_service
