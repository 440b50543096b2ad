/* The benchmark's clock is the host's: it notes when each mark arrives on the serial port. */

#define COM1  0x3f8
/* A page away from the code: QEMU is slow to write beside it. */
#define STACK 0x6f00

/* Sends <name> and a line end. An emulated UART is always ready. Changes DX, SI and CX. */
.macro mark name
    send "<\name>\n"
.endm

/* The same with the count in EBP. Changes AX too. */
.macro report name
    send "<\name="
    mov $8, %cx
6:  rol $4, %ebp
    mov %bp, %ax
    and $0xf, %al
    add $'0', %al
    cmp $'9', %al
    jbe 5f
    add $'A' - '9' - 1, %al
5:  out %al, %dx
    loop 6b
    send ">\n"
.endm

.macro send text
    mov $8f, %si
    mov $9f - 8f, %cx
    mov $COM1, %dx
    rep outsb
    jmp 9f
8:  .ascii "\text"
9:
.endm

.macro boot_sector_start
    .code16
start:
    xor %ax, %ax
    mov %ax, %ds
    mov %ax, %es
    mov %ax, %ss
    mov $STACK, %sp
    cld
.endm

.macro boot_sector_end
    mark done
7:  hlt
    jmp 7b
    .org 510
    .word 0xaa55
.endm
