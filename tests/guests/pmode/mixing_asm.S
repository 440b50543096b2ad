/* A function in assembler, with one body for each width of caller. */
    .text
    .globl from_assembler.16, from_assembler.32
    .code16
from_assembler.16:
    movl $77, %eax
    retl
    .code32
from_assembler.32:
    movl $77, %eax
    ret
