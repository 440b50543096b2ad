/* A .COM program that prints its command tail between brackets. */
    .code16
    movzbw 0x80, %bx
    movw $(']' | '$' << 8), 0x81(%bx)
    movb $'[', 0x80
    mov $0x80, %dx
    mov $0x09, %ah
    int $0x21
    mov $0x4c00, %ax
    int $0x21
