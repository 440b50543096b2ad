/*
 * A boot sector that runs many .COM programs in one boot. After it on the disk come images of their
 * segments, PSP included, and then an empty one. It serves the two DOS calls that the library makes,
 * and prints "[exit XX]" after each program.
 */
#include <contract/dos.h>
#include <downshift/extension.h>

/* Neither page-aligned nor where Downshift's own DOS would load it. */
#define SEGMENT         0x1235
#define SEGMENT_SECTORS 112
#define START_SP        0xfffe
#define DOS_VECTOR      0x21
#define DOS_WRITE       0x40
#define READ_SECTORS    0x42
#define TELETYPE        0x0e

    .code16
    ljmp $0, $1f
1:  movb %dl, %cs:drive
    movl $dos, %cs:DOS_VECTOR * 4

next_program:
    xorw %ax, %ax
    movw %ax, %ds
    movw %ax, %ss
    movw $0x7c00, %sp
    sti
    movb $READ_SECTORS, %ah
    movb drive, %dl
    movw $packet, %si
    int $0x13
    jc finish
    addl $SEGMENT_SECTORS, sector

    movw $SEGMENT, %ax
    movw %ax, %ds
    movw %ax, %es
    cmpw $0, 0
    je finish
    movw %ax, %ss
    movw $START_SP, %sp
    ljmp $SEGMENT, $COM_ORIGIN

finish:
    movw $DOWNSHIFT_EXIT, %ax
    movl $DOWNSHIFT_SIGNATURE, %ebx
    xorb %cl, %cl
    int $DOWNSHIFT_INTERRUPT

dos:
    cmpb $DOS_WRITE, %ah
    jne exit
    call write
    iret

exit:
    pushw %cs
    popw %ds
    aam $16
    xchgb %al, %ah
    movw %ax, %si
    movw $hexadecimal, %bx
    xlat
    movb %al, code
    movw %si, %ax
    movb %ah, %al
    xlat
    movb %al, code + 1
    movw $message, %dx
    movw $message_end - message, %cx
    call write
    jmp next_program

write:
    pushaw
    movw %dx, %si
    xorw %bx, %bx
    cld
1:  lodsb
    movb $TELETYPE, %ah
    int $0x10
    loop 1b
    popaw
    ret

packet: .word 16, SEGMENT_SECTORS, 0, SEGMENT
sector: .quad 1
drive: .byte 0
hexadecimal: .ascii "0123456789ABCDEF"
message: .ascii "[exit "
code: .ascii "XX]\r\n"
message_end:

    .org 510
    .word 0xaa55
