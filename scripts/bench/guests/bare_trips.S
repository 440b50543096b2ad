/* Makes ECX trips to 32-bit protected mode, with only the steps that the manual requires. */
#include <hw/memory_map.h>
#include <x86/registers.h>

#define CODE32 0x08
#define DATA32 0x10
#define CODE16 0x18
#define DATA16 0x20

#define DESCRIPTOR_BASE 2

    .data
    .balign 8
gdt:
    .quad 0
    .quad 0x00cf9b000000ffff            /* CODE32 */
    .quad 0x00cf93000000ffff            /* DATA32 */
    .quad 0x00009b000000ffff            /* CODE16 */
    .quad 0x000093000000ffff            /* DATA16 */
gdtr:
    .word gdtr - gdt - 1
    .long 0
way_back:
    .word back, 0

    .text
    .code16
    .global bare_trips
bare_trips:
    mov %cs, %dx
    mov %dx, way_back + 2
    movzwl %dx, %eax
    shl $PARAGRAPH_SHIFT, %eax
    .irp selector, CODE32, DATA32, CODE16, DATA16
    or %eax, gdt + \selector + DESCRIPTOR_BASE
    .endr
    add $gdt, %eax
    mov %eax, gdtr + 2

1:  cli
    lgdtl gdtr
    mov %cr0, %eax
    or $CR0_PE, %al
    mov %eax, %cr0
    ljmpl $CODE32, $2f
    .code32
2:  mov $DATA32, %bx
    mov %bx, %ds
    mov %bx, %ss
    ljmp $CODE16, $3f
    .code16
3:  mov $DATA16, %bx
    mov %bx, %ds
    mov %bx, %ss
    and $~CR0_PE, %al
    mov %eax, %cr0
    ljmp *way_back
back:
    mov %dx, %ds
    mov %dx, %ss
    sti
    addr32 loop 1b
    retl
