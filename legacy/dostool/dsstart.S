/*
 * DSSTART runs the program that the first line of DSSTART.TXT names, and exits with its code. The
 * rest of that line is the command tail. A batch file cannot pass that on unharmed, since
 * COMMAND.COM acts on < > | and %. In assembler, to take little memory from the program.
 */
#include <contract/dos.h>
#include <downshift/extension.h>

#include "dos.inc"

#define LONGEST_NAME    12
#define PATH_ROOM       128
#define STACK_SIZE      256
#define SKIP_SEPARATORS 0x01
#define ENDED_BY_CTRL_C 1
#define ENDED_BY_ABORT  2               /* the answer to "Abort, Retry, Fail?" */

    .code16
start:
    cld
    mov $stack_top, %sp
    mov $stack_top + 15, %bx            /* give back all memory after the stack */
    shr $4, %bx
    dos DOS_RESIZE

    mov $command_file, %dx
    dos DOS_OPEN
    jc failed
    mov %ax, %bx
    mov $line, %dx
    mov $LONGEST_NAME + DOS_TAIL_MAX, %cx
    dos DOS_READ
    jc failed
    dos DOS_CLOSE

    mov $line - 1, %si
1:  inc %si
    cmpb $' ', (%si)
    ja 1b
    mov %si, %bx                        /* the name's end */

    mov $DOS_TAIL_OFFSET + 1, %di
2:  lodsb
    cmp $'\t', %al
    je 3f
    cmp $' ', %al
    jb 4f
3:  stosb
    cmp $DOS_TAIL_OFFSET + 1 + DOS_TAIL_MAX, %di
    jb 2b
4:  movb $'\r', (%di)
    lea -(DOS_TAIL_OFFSET + 1)(%di), %ax
    mov %al, DOS_TAIL_OFFSET
    movb $0, (%bx)

    mov $line, %si                      /* a program finds its own files by its full name */
    mov $path, %di
    dos DOS_FULL_NAME
    jc failed

    mov $DOS_TAIL_OFFSET + 1, %si
    mov $PSP_FIRST_FCB, %di
    dos DOS_PARSE_FCB, SKIP_SEPARATORS
    mov $PSP_SECOND_FCB, %di
    dos DOS_PARSE_FCB, SKIP_SEPARATORS

    call watch_for_question
    mov $parameters, %bx
    mov %cs, 4(%bx)
    mov %cs, 8(%bx)
    mov %cs, 12(%bx)
    mov $path, %dx
    dos DOS_EXECUTE
    jc failed

    dos DOS_CHILD_CODE                  /* AL, and in AH how it ended */
    cmp $ENDED_BY_ABORT, %ah
    je give_up
    cmp $ENDED_BY_CTRL_C, %ah
    jne exit
    mov $EXIT_CONTROL_C, %al
    jmp exit

failed:
    push %cs
    pop %ds
    aam                                 /* DOS's error number, as two digits */
    xchg %al, %ah
    add %ax, error_number
    mov $message, %dx
    dos DOS_PRINT
give_up:
    mov $DOWNSHIFT_EXIT_ERROR, %al
exit:
    mov $DOS_EXIT, %ah
    int $DOS

#include "question.inc"

command_file:   .asciz "\\EFI\\BOOT\\DSSTART.TXT"
message:        .ascii "downshift: error: DSSTART.TXT: cannot start its program: DOS error "
error_number:   .ascii "00\r\n$"
/* The environment (ours), then three far pointers. */
parameters:     .word 0, DOS_TAIL_OFFSET, 0, PSP_FIRST_FCB, 0, PSP_SECOND_FCB, 0
line:           .skip LONGEST_NAME + DOS_TAIL_MAX + 1 /* a zero ends it at the latest */
path:           .skip PATH_ROOM
                .balign 2
                .skip STACK_SIZE
stack_top:
