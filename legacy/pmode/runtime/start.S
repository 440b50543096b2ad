/* Where DOS starts the program: CS = DS = ES = SS, IP = 100h, SP at the top of the segment. */

    .code16
    .section .entry, "ax"
    .globl _start
_start:
    /* gcc's 16-bit code addresses the stack with all of ESP. */
    andl $0xfffc, %esp
    xorl %ebp, %ebp
    cld
    movw $pm_bss_start, %di
    movw $pm_program_end, %cx
    subw %di, %cx
    xorb %al, %al
    rep stosb
    movw %cs, pm_program_segment
    fninit
    calll pm_start.16
