/* A boot sector that reads cylinder 1, head 0, sector 2 of its drive, and prints the text there. */
#define BUFFER 0x8000

    .code16
start:
    xor %ax, %ax
    mov %ax, %ds
    mov %ax, %es
    mov $0x0201, %ax
    mov $BUFFER + 1, %bx
    mov $0x0102, %cx
    mov $0, %dh
    int $0x13
    movb $'[', BUFFER
    mov $BUFFER, %si
    mov $0x0e, %ah
    xor %bx, %bx
    lodsb
1:  int $0x10
    lodsb
    test %al, %al
    jnz 1b
    mov $']', %al
    int $0x10
2:  hlt
    jmp 2b

    .org start + 510
    .word 0xaa55
