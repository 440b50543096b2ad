/*
 * The least that EMM386 is: a virtual-8086 monitor with paging, int 15h AH=87h and VCPI. Under it,
 * this writes a sector of the boot floppy, and exits with int 13h's status. com_loader.S starts it.
 */
#define BASE      0x10000
#define DIRECTORY 0x30000
#define TABLE     0x31000
#define IDT       0x32000
#define TSS       0x33000
#define STUBS     0x36000
#define STACK     0x38000

#define TICKS          0x46c
#define TICKS_TO_START 2

#define CODE  0x08
#define DATA  0x10
#define TASK  0x18

/* The monitor's stack, after PUSHAD. */
#define SAVED_EDI 0
#define SAVED_ESI 4
#define SAVED_EBX 16
#define SAVED_ECX 24
#define SAVED_EAX 28
#define VECTOR    32
#define V86_IP    36
#define V86_CS    40
#define V86_FLAGS 44
#define V86_SP    48
#define V86_SS    52
#define V86_ES    56
#define V86_DS    60

    .code16
    cli
    lgdtl gdtr
    mov $0x11, %eax
    mov %eax, %cr0
    ljmpl $CODE, $BASE + set_up

/* Like the real ones, it lets ticks in before it serves block moves. */
in_v86:
    push $0
    pop %fs
    mov %fs:TICKS, %ax
    add $TICKS_TO_START, %ax
1:  cmp %fs:TICKS, %ax
    jns 1b
    incb has_started
    mov $0x0301, %ax
    mov $text, %bx
    mov $0x1001, %cx
    xor %dx, %dx
    int $0x13
    mov %ah, %al
    mov $0x4c, %ah
    int $0x21
has_started:
    .byte 0
text:
    .asciz "written under VCPI"

    .code32
set_up:
    mov $DATA, %ax
    mov %ax, %ds
    mov %ax, %es
    mov %ax, %ss
    mov $STACK, %esp
    mov $DIRECTORY, %edi
    mov $(STACK - DIRECTORY) / 4, %ecx
    xor %eax, %eax
    rep stosl
    movl $TABLE + 7, DIRECTORY
    movl $STACK, TSS + 4
    movl $DATA, TSS + 8
    movw $0x68, TSS + 0x66
1:  mov %ecx, %eax                      /* the first megabyte and the HMA, and 256 gates */
    shl $12, %eax
    or $7, %eax
    mov %eax, TABLE(, %ecx, 4)
    cmp $0x100, %ecx
    jae 2f
    mov %ecx, %edi
    shl $4, %edi
    add $STUBS, %edi
    movb $0x68, (%edi)                  /* push $vector; push $monitor; ret */
    mov %ecx, 1(%edi)
    movb $0x68, 5(%edi)
    movl $BASE + monitor, 6(%edi)
    movb $0xc3, 10(%edi)
    mov %di, IDT(, %ecx, 8)
    movl $0xee00 << 16 | CODE, IDT + 2(, %ecx, 8)
    movw $STUBS >> 16, IDT + 6(, %ecx, 8)
2:  inc %ecx
    cmp $0x110, %ecx
    jb 1b

    .irp value, 0, 0, BASE >> 4, BASE >> 4, BASE >> 4, 0xfff0, 0x23202, BASE >> 4, in_v86
    pushl $\value
    .endr
take_over:
    mov $DIRECTORY, %eax
    mov %eax, %cr3
    mov %cr0, %eax
    bts $31, %eax
    mov %eax, %cr0
    lgdt BASE + gdtr
    lidt BASE + idtr
    andb $~2, BASE + gdt + TASK + 5
    mov $TASK, %ax
    ltr %ax
    iret

/* VCPI's protected-mode entry, which here can only switch back. */
from_client:
    add $8, %esp
    jmp take_over

.macro linear register, segment, offset
    movzwl \segment(%esp), \register
    shl $4, \register
    movzwl \offset(%esp), %ebp
    add %ebp, \register
.endm

.macro base_of register, descriptor
    mov \descriptor + 2(%ebx), \register
    shl $8, \register
    mov \descriptor + 7(%ebx), %al
    movzbl %al, %eax
    or %eax, \register
    ror $8, \register
.endm

monitor:
    pushal
    push %ss
    pop %ds
    push %ss
    pop %es
    cld
    cmpb $0x67, VECTOR(%esp)
    je vcpi
    cmpb $0x15, VECTOR(%esp)
    jne reflect
    cmp $0x87, %ah
    jne reflect
    cmpb $0, BASE + has_started
    je reflect

    linear %ebx, V86_ES, SAVED_ESI
    base_of %esi, 0x10
    base_of %edi, 0x18
    movzwl %cx, %ecx
    mov %cr0, %edx
    mov %edx, %eax
    btr $31, %eax
    mov %eax, %cr0
    rep movsw
    mov %edx, %cr0
    andb $~1, V86_FLAGS(%esp)
succeed:
    movb $0, SAVED_EAX + 1(%esp)
resume:
    popal
    add $4, %esp
    iret

reflect:
    subw $6, V86_SP(%esp)
    linear %edi, V86_SS, V86_SP
    .irp field, V86_IP, V86_CS, V86_FLAGS
    mov \field(%esp), %ax
    stosw
    .endr
    mov VECTOR(%esp), %eax
    movzwl (, %eax, 4), %ebx
    mov %ebx, V86_IP(%esp)
    movzwl 2(, %eax, 4), %ebx
    mov %ebx, V86_CS(%esp)
    andw $~0x300, V86_FLAGS(%esp)
    jmp resume

vcpi:
    cmp $0xde0c, %ax
    je to_client
    cmp $0xde01, %ax
    jne succeed
    linear %edi, V86_ES, SAVED_EDI
    mov $TABLE, %esi
    mov $0x110, %ecx
    rep movsl
    linear %edi, V86_DS, SAVED_ESI
    mov $BASE + gdt + CODE, %esi
    movsl
    movsl
    movl $BASE + from_client, SAVED_EBX(%esp)
    jmp succeed

to_client:
    popal
    mov (%esi), %eax
    mov %eax, %cr3
    mov 4(%esi), %eax
    lgdt (%eax)
    mov 2(%eax), %eax
    push %ebx
    movzwl 14(%esi), %ebx
    andb $~2, 5(%eax, %ebx)
    pop %ebx
    mov 8(%esi), %eax
    lidt (%eax)
    lldt 12(%esi)
    ltr 14(%esi)
    ljmp *16(%esi)

gdt:    .quad 0
        .quad 0x00cf9b000000ffff        /* CODE */
        .quad 0x00cf93000000ffff        /* DATA */
        .quad 0x0000890330002067        /* TASK, with room for every port */
gdtr:   .word gdtr - gdt - 1
        .long BASE + gdt
idtr:   .word 0x7ff
        .long IDT
