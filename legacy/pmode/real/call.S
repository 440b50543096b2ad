/* void pm_call_with_registers(uint16_t stub, struct real_registers *registers), as 16-bit code */

#define REGISTERS_WORDS 19
#define SAVED           (32 + 4 * 2)
#define STUB            (SAVED + 4)
#define REGISTERS       (SAVED + 8)

    .code16
    .text
    .globl pm_call_with_registers
pm_call_with_registers:
    pushal
    pushw %fs
    pushw %gs
    pushw %es
    pushfw
    movw %sp, %bp

    /* The structure is in the order in which the stack gives it back. */
    subw $REGISTERS_WORDS * 2, %sp
    movw STUB(%bp), %ax
    movw %ax, stub
    movw REGISTERS(%bp), %si
    movw %sp, %di
    call copy
    popal
    popw %es
    popw %ds
    popfw

    call *%cs:stub

    pushfw
    pushw %ds
    pushw %es
    pushal
    movzwl %sp, %esp
    movw %sp, %si
    leaw REGISTERS_WORDS * 2(%si), %bp
    movw REGISTERS(%bp), %di
    call copy
    movw %bp, %sp

    /* The caller gets its own flags back: the service's are in the structure. */
    popfw
    popw %es
    popw %gs
    popw %fs
    popal
    retl

copy:
    pushw %ss
    popw %ds
    pushw %ss
    popw %es
    movw $REGISTERS_WORDS, %cx
    cld
    rep movsw
    ret

    .lcomm stub, 2
