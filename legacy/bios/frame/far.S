/* far.h. In C each of these would be twice the size. Arguments come in EAX, EDX and ECX. */

    .code16
    .text

.macro function name
    .section .text.\name, "ax"
    .global \name
\name:
.endm

function far_read8
    mov %ax, %gs
    xchg %dx, %bx
    movzbl %gs:(%bx), %eax
    mov %dx, %bx
    retl

function far_read16
    mov %ax, %gs
    xchg %dx, %bx
    movzwl %gs:(%bx), %eax
    mov %dx, %bx
    retl

function far_write8
    mov %ax, %gs
    xchg %dx, %bx
    mov %cl, %gs:(%bx)
    mov %dx, %bx
    retl

function far_write16
    mov %ax, %gs
    xchg %dx, %bx
    mov %cx, %gs:(%bx)
    mov %dx, %bx
    retl

function far_read
    pusha
    mov %ax, %di
    mov %dx, %gs
    mov %cx, %si
    mov 20(%esp), %cx                   /* past PUSHA and the return address */
    rep movsb %gs:(%si), %es:(%di)
    popa
    retl

function far_write
    pusha
    mov %dx, %di
    mov %cx, %si
    mov 20(%esp), %cx
    push %es
    mov %ax, %es
    rep movsb
    pop %es
    popa
    retl

function far_copy
    pusha
    push %es
    mov %ax, %di
    mov %dx, %si
    shr $16, %eax
    mov %ax, %es
    shr $16, %edx
    mov %dx, %gs
    mov %cl, %al
    shr $2, %cx
    rep movsl %gs:(%si), %es:(%di)
    mov %al, %cl
    and $3, %cx
    rep movsb %gs:(%si), %es:(%di)
    pop %es
    popa
    retl

function far_fill
    pusha
    push %es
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
    pop %es
    popa
    retl

function memcpy
    pusha
    mov %ax, %di
    mov %dx, %si
    rep movsb
    popa
    retl

function memset
    pusha
    mov %ax, %di
    mov %dl, %al
    rep stosb
    popa
    retl
