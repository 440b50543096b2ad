/* Copies anywhere below 4 GiB, for a BIOS in real mode with A20 on. */
#include "limits.h"

    .code16
    .text

/* void copy_flat(uint32_t to, uint32_t from, uint32_t size) */
    .global copy_flat
copy_flat:
    pushal
    mov %eax, %edi
    call probe_limits
    mov %edx, %esi
    cmpb $0, limits_ignored
    jne already_flat
    mov %al, %ah
    not %ah
    test $(UNREAL_DS | UNREAL_ES), %ah
    jz already_flat

    call enter_protected_mode
    call copy
    mov $done, %si
    jmp leave_protected_mode

already_flat:
    push %es
    pop %ds
    call copy
    push %cs
    pop %ds
done:
    popal
    retl

copy:
    mov %cl, %al
    shr $2, %ecx
    addr32 rep movsl
    mov %al, %cl
    and $3, %cl
    addr32 rep movsb
    ret
