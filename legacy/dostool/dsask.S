/* DSASK stays resident, and does for each program that the shell starts what DSSTART does for one. */
#include "dos.inc"

#define QUESTION_VECTOR (CRITICAL_ERROR * 4)

    .code16
    jmp install

#include "question.inc"

on_dos_call:
    pushf
    cmp $DOS_EXECUTE, %ah
    jne 2f
    push %eax
    push %ds
    xor %ax, %ax
    mov %ax, %ds
    mov QUESTION_VECTOR, %eax
    cmp %cs:PSP_QUESTION, %eax          /* any other handler is a program's own */
    jne 1f
    call watch_for_question
1:  pop %ds
    pop %eax
2:  popf
    ljmp *%cs:next_handler

next_handler: .long 0

install:
    mov PSP_ENVIRONMENT, %es
    dos DOS_FREE
    dos DOS_GET_VECTOR, DOS
    mov %bx, next_handler
    mov %es, next_handler + 2
    mov $on_dos_call, %dx
    dos DOS_SET_VECTOR, DOS
    mov $install + 15, %dx
    shr $4, %dx
    dos DOS_STAY
