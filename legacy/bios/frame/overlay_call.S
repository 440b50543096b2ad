/* Where every overlay thunk goes: `call overlay_call; .word function, overlay`. */

#define THUNK_FUNCTION 0
#define THUNK_OVERLAY  2

#define PUSHAD_SIZE     32
#define STACK_ARGUMENTS 3
/* Past the previous overlay, EBX, the thunk's padded address and the return address. */
#define LAST_ARGUMENT (4 + 4 + 4 + 4 + (STACK_ARGUMENTS - 1) * 4)

    .code16
    .text

    .global overlay_call
overlay_call:
    push %bx                            /* C code counts on a stack that is aligned to 4 */
    pushl %ebx
    mov 6(%esp), %bx
    pushl active_overlay

    pushal
    movzwl THUNK_OVERLAY(%bx), %eax
    calll overlay_activate
    popal

    .rept STACK_ARGUMENTS
    pushl LAST_ARGUMENT(%esp)
    .endr
    movzwl THUNK_FUNCTION(%bx), %ebx
    calll *%ebx
    add $STACK_ARGUMENTS * 4, %sp

    pushal
    mov PUSHAD_SIZE(%esp), %eax
    calll overlay_activate
    popal

    popl %ebx
    popl %ebx
    add $4, %sp
    retl
