/*
 * A boot sector that starts the .COM program in the sectors after it, with just enough of int 21h
 * for the library: write, and exit. The boot drive is at offset BOOT_DRIVE of the PSP.
 */
#include <downshift/extension.h>

#define PROGRAM_SEGMENT 0x1000
#define PROGRAM_SECTORS 127
#define BOOT_DRIVE      0x5c

    .code16
    xor %ax, %ax
    mov %ax, %ds
    mov %ax, %ss
    mov $0x7c00, %sp
    movl $dos, 0x21 * 4
    mov %dl, drive
    mov $0x08, %ah
    int $0x13
    and $0x3f, %cl
    mov %cl, per_track
    mov %dh, last_head

    mov $PROGRAM_SEGMENT, %ax
    mov %ax, %es
    mov $0x100, %bx
    mov $0x0001, %cx
    mov $0, %dh
    mov drive, %dl
    mov $PROGRAM_SECTORS, %si
1:  inc %cl
    cmp per_track, %cl
    jbe 2f
    mov $1, %cl
    inc %dh
    cmp last_head, %dh
    jbe 2f
    mov $0, %dh
    inc %ch
2:  mov $0x0201, %ax
    int $0x13
    jnc 3f
    int $0x18
3:  add $512, %bx
    dec %si
    jnz 1b

    int $0x12
    shl $6, %ax
    mov %es, %bx
    mov %bx, %ds
    mov %bx, %ss
    xor %sp, %sp
    mov %ax, 2                          /* the end of the program's memory */
    mov %dl, BOOT_DRIVE
    movw $0x0d00, 0x80                  /* an empty command tail */
    push $0
    ljmp $PROGRAM_SEGMENT, $0x100

dos:
    cmp $0x4c, %ah
    jne write
    mov %al, %cl
    mov $DOWNSHIFT_EXIT, %ax
    mov $DOWNSHIFT_SIGNATURE, %ebx
    int $DOWNSHIFT_INTERRUPT
1:  hlt
    jmp 1b

write:
    pusha
    mov %dx, %si
    mov $0x0007, %bx
    jcxz 2f
1:  lodsb
    mov $0x0e, %ah
    int $0x10
    loop 1b
2:  popa
    mov %cx, %ax
    iret

drive:      .byte 0
per_track:  .byte 0
last_head:  .byte 0

    .org 510
    .word 0xaa55
