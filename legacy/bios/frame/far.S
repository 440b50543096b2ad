/* far.h. In C each of these would be twice the size. Arguments come in EAX, EDX and ECX. */

    .code16
    .text

.macro function name
    .section .text.\name, "ax"
    .global \name
\name:
.endm

/* Every function must leave ES at 0. */
.macro far_access instruction:vararg
    push %es
    mov %ax, %es
    xchg %dx, %bx
    \instruction
    mov %dx, %bx
    pop %es
    retl
.endm

function far_read8
    far_access movzbl %es:(%bx), %eax

function far_read16
    far_access movzwl %es:(%bx), %eax

function far_write8
    far_access mov %cl, %es:(%bx)

function far_write16
    far_access mov %cx, %es:(%bx)

function far_read
    pusha
    mov %ax, %di
    mov %ds, %ax
    mov %cx, %si
    mov 20(%esp), %cx                   /* past PUSHA and the return address */
    jmp move

function far_write
    pusha
    mov %dx, %di
    mov %ds, %dx
    mov %cx, %si
    mov 20(%esp), %cx
    jmp move

function memcpy
    pusha
    mov %ax, %di
    mov %dx, %si
    mov %ds, %ax
    mov %ds, %dx
    jmp move

function far_copy
    pushal
    mov %ax, %di
    mov %dx, %si
    shr $16, %eax
    shr $16, %edx
    call move_bytes
    popal
    retl

    .text
move:
    call move_bytes
    popa
    retl

/* CX bytes from DX:SI to AX:DI. */
move_bytes:
    push %ds
    mov %ax, %es
    mov %dx, %ds
    mov %cl, %al
    shr $2, %cx
    rep movsl
    mov %al, %cl
    and $3, %cx
    rep movsb
    mov %cx, %es
    pop %ds
    ret

function far_fill
    pusha
    mov %ax, %di
    shr $16, %eax
    mov %ax, %es
    mov %dx, %ax
    shl $16, %eax
    mov %dx, %ax
    shr $1, %cx
    rep stosl
    adc %cx, %cx
    rep stosw
    mov %cx, %es
    popa
    retl

function memset
    pusha
    mov %ax, %di
    mov %dl, %al
    push %ds
    pop %es
    rep stosb
    mov %cx, %es
    popa
    retl
