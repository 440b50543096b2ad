/*
 * A lone boot sector with the partition entry that USB booting wants, LENGTH sectors long. It saves
 * itself in the second sector, and exits with its drive's number, plus 1 if the write failed.
 */
#include <downshift/extension.h>

    .code16
start:
    xor %ax, %ax
    mov %ax, %es
    mov $0x0301, %ax
    mov $start, %bx
    mov $2, %cx
    xor %dh, %dh
    int $0x13
    adc $0, %dl
    mov %dl, %cl
    mov $DOWNSHIFT_EXIT, %ax
    mov $DOWNSHIFT_SIGNATURE, %ebx
    int $DOWNSHIFT_INTERRUPT

    .org start + 446
    .byte 0x80, 0, 2, 0, 1, 1, 18, 79
    .long 1, LENGTH
    .org start + 510
    .word 0xaa55
