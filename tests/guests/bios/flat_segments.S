/*
 * Brings FS and GS from protected mode with bases that their values do not give, and prints what
 * they read after each kind of visit to the BIOS. com_loader.S starts it.
 */
#define FLAT       0x08
#define MOVED      0x10
#define MOVED_BASE 0x50000
#define PLACE      0x8000

.macro report name
    mov $1f, %si
    call print_both
    jmp 2f
1:  .asciz "\name: "
2:
.endm

    .code16
    mov %cs, %ax
    movzwl %ax, %eax
    shl $4, %eax
    add %eax, gdtr + 2
    cli
    lgdtl gdtr
    mov %cr0, %eax
    inc %ax
    mov %eax, %cr0
    mov $FLAT, %bx
    mov %bx, %fs
    mov $MOVED, %bx
    mov %bx, %gs
    dec %ax
    mov %eax, %cr0
    movl $'f' | 'l' << 8 | 'a' << 16 | 't' << 24, %fs:PLACE
    movl $'h' | 'i' << 8 | 'g' << 16 | 'h' << 24, %gs:PLACE

    sti
    hlt
    hlt
    report tick
    mov $0x0003, %ax
    int $0x10
    report overlay
    mov $0x0301, %ax
    mov $gdt, %bx
    mov $0x1001, %cx
    xor %dx, %dx
    int $0x13
    report upcall
    mov $0x4c00, %ax
    int $0x21

/* Reads first, since printing is a visit too. */
print_both:
    pushl %gs:PLACE
    pushl %fs:PLACE
1:  lodsb
    test %al, %al
    jz 2f
    call put
    jmp 1b
2:  mov $4, %cx
3:  pop %ax
    call put
    mov %ah, %al
    call put
    loop 3b
    mov $'\r', %al
    call put
    mov $'\n', %al
put:
    push %ax
    mov $0x0e, %ah
    int $0x10
    pop %ax
    ret

gdt:    .quad 0
        .quad 0x008f93000000ffff                    /* FLAT */
        .quad 0x000093000000ffff | MOVED_BASE << 16 /* MOVED */
gdtr:   .word gdtr - gdt - 1
        .long gdt
