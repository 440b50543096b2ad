/*
 * An interrupt handler that makes a 32-bit far call to EBP, in segments that are based on ESI, as
 * BIOS32 allows. The stack's segment has another base. EAX to EDX and EDI go both ways.
 */
    CODE16 = 0x08
    STACK  = 0x10
    CALLER = 0x18
    CODE   = 0x20
    DATA   = 0x28

    .code16
    pushal
    mov %cs, %ax
    mov %ax, %cs:back + 2
    movzwl %ax, %eax
    shl $4, %eax
    add %eax, %cs:gdtr + 2
    or %eax, %cs:gdt + CODE16 + 2
    or %eax, %cs:gdt + CALLER + 2
    or %esi, %cs:gdt + CODE + 2
    or %esi, %cs:gdt + DATA + 2
    mov %ss, %ax
    mov %ax, %cs:old_ss
    movzwl %ax, %eax
    shl $4, %eax
    or %eax, %cs:gdt + STACK + 2
    popal
    lgdtl %cs:gdtr
    mov %cr0, %esi
    inc %si
    mov %esi, %cr0
    ljmp $CALLER, $1f
    .code32
1:  mov $STACK, %si
    mov %si, %ss
    mov $DATA, %si
    mov %si, %ds
    movzwl %sp, %esp
    xor %esi, %esi                      /* the index of a search */
    push $CODE
    push %ebp
    lcall *(%esp)
    setc 8 + 4(%esp)                    /* in the flags that IRET takes */
    add $8, %esp
    ljmp $CODE16, $2f
    .code16
2:  mov $STACK, %si
    mov %si, %ds
    mov %cr0, %esi
    dec %si
    mov %esi, %cr0
    ljmp *%cs:back
3:  mov %cs:old_ss, %ss
    iret

back:   .word 3b, 0
old_ss: .word 0
gdt:    .quad 0
        .quad 0x00009b000000ffff        /* CODE16 */
        .quad 0x000093000000ffff        /* STACK */
        .quad 0x00409b000000ffff        /* CALLER */
        .quad 0x00cf9b000000ffff        /* CODE */
        .quad 0x00cf93000000ffff        /* DATA */
gdtr:   .word gdtr - gdt - 1
        .long gdt
