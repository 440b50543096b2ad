/* DSEXIT [CODE] ends the payload as a .COM payload's exit does, with the disks up to date. */
#include <contract/dos.h>
#include <downshift/extension.h>

#include "dos_calls.h"

    .code16
    mov $DOS_FLUSH_DISKS, %ah
    int $DOS

    cld
    mov $DOS_TAIL_OFFSET + 1, %si
    xor %cx, %cx
next_digit:
    lodsb
    cmp $' ', %al
    je next_digit
    sub $'0', %al
    cmp $9, %al
    ja finish
    imul $10, %cx
    add %al, %cl
    jmp next_digit

finish:
    mov $DOWNSHIFT_EXIT, %ax
    mov $DOWNSHIFT_SIGNATURE, %ebx
    int $DOWNSHIFT_INTERRUPT
    mov %cl, %al                        /* another BIOS comes back */
    mov $DOS_EXIT, %ah
    int $DOS
