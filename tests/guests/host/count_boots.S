/* A boot sector that adds one to a digit in itself, writes itself back and says how that went. */
    .code16
start:
    xor %ax, %ax
    mov %ax, %ds
    mov %ax, %es
    incb boots
    mov $0x0301, %ax
    mov $start, %bx
    mov $1, %cx
    xor %dh, %dh
    int $0x13
    jc 2f
    mov $message, %si
1:  lodsb
    test %al, %al
    jz 2f
    mov $0x0e, %ah
    mov $7, %bx
    int $0x10
    jmp 1b
2:  sti
    hlt
    jmp 2b

message: .ascii "wrote boot "
boots:   .asciz "0\r\n"
    .org 510
    .word 0xaa55
