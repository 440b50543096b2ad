    .code16
    .text
    .globl keyboard_hook, mouse_handler

/* Reads the byte, takes longer than the next one needs to come, and leaves it to the BIOS. */
keyboard_hook:
    push %ax
    push %bx
    push %ecx
    in $0x60, %al
    movzbw %cs:byte_count, %bx
    mov %al, %cs:bytes(%bx)
    incb %cs:byte_count
    mov $500000, %ecx
1:  addr32 loop 1b
    pop %ecx
    pop %bx
    pop %ax
    ljmp *%cs:bios_handler

/* The stack has the status, X and Y. */
mouse_handler:
    push %bp
    mov %sp, %bp
    push %ax
    movsbw 10(%bp), %ax
    add %ax, %cs:mouse_x
    movsbw 8(%bp), %ax
    add %ax, %cs:mouse_y
    mov 12(%bp), %al
    and $7, %al
    mov %al, %cs:buttons
    or %al, %cs:buttons_seen
    pop %ax
    pop %bp
    lret
