/*
 * For a processor that checks segment limits. Makes the same BIOS calls in several states, and
 * after each prints the state: the segment registers that reach past 64 KiB, A20, and the status.
 * The calls load an overlay, copy from high memory, and with writable = yes make an upcall.
 */
#define FLAT   0x08
#define TSS16  0x10
#define BUFFER 0x8000
#define CANARY 0x5a5a5a5a

.macro say text
    call print_after
    .asciz "\text"
.endm

.macro report name
    call calls
    say "\name:"
    call print_state
.endm

    .code16
    push %ds
    push $0
    pop %ds
    .irp vector, 0x0c, 0x0d
    movw $limit_fault, \vector * 4
    mov %cs, \vector * 4 + 2
    .endr
    pop %ds
    mov %cs, %ax
    movzwl %ax, %eax
    shl $4, %eax
    add %eax, gdtr + 2
    report start

    call protect
    mov $FLAT, %bx
    mov %bx, %fs
    mov %bx, %es
    call unprotect
    report unreal

    mov $0x2400, %ax
    int $0x15
    report "A20 off"
    mov $0x2401, %ax
    int $0x15

    call protect
    mov $TSS16, %bx
    ltr %bx
    call unprotect
    report "16-bit TSS"

    /* Room for the return address, an interrupt's frame, and two bytes. */
    cli
    mov %esp, %ebp
    mov $0x12340000 + tiny_top, %esp
    call calls
    xchg %esp, %ebp
    sti
    say "tiny stack:"
    cmpl $CANARY, canary
    jne 1f
    cmp $0x12340000 + tiny_top, %ebp
    jne 1f
    say " whole"
1:  call print_state
    mov $0x4c00, %ax
    int $0x21

calls:
    mov $0x1a00, %ax
    int $0x10
    mov $0x88, %ah
    int $0x15
    movw $0x1234, BUFFER
    mov $0x0301, %ax
    mov $BUFFER, %bx
    mov $0x1001, %cx
    xor %dx, %dx
    int $0x13
    mov %ah, status
    incw BUFFER
    mov $0x0201, %ax
    int $0x13
    or %ah, status
    cmpw $0x1234, BUFFER
    setne %ah
    or %ah, status
    ret

protect:
    cli
    lgdtl gdtr
    mov %cr0, %eax
    inc %ax
    mov %eax, %cr0
    ret

unprotect:
    dec %ax
    mov %eax, %cr0
    push %ds
    pop %es
    sti
    ret

print_state:
    mov $0x10000, %ebx
    .irp register, ds, es, fs, gs, ss
    mov $1f, %di
    test %al, %\register:(%ebx)
    say " \register"
1:
    .endr
    mov $0x2402, %ax
    int $0x15
    test %al, %al
    jz 1f
    say " A20"
1:  cmpb $0, status
    jne 1f
    say " ok"
1:  say "\r\n"
    ret

limit_fault:
    add $2, %sp
    push %di
    iret

print_after:
    pop %si
    jmp 2f
1:  mov $0x0e, %ah
    int $0x10
2:  lodsb
    test %al, %al
    jnz 1b
    jmp *%si

status: .byte 0
canary: .long CANARY
        .skip 2 + 6 + 2
tiny_top:

gdt:    .quad 0
        .quad 0x008f93000000ffff        /* FLAT */
        .quad 0x000081000000002b        /* TSS16 */
gdtr:   .word gdtr - gdt - 1
        .long gdt
