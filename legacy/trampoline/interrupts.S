/*
 * What union switch_idt points to. An NMI cannot be masked without disturbing the payload's CMOS
 * port, so it is taken and dropped in whichever mode it finds the trampoline.
 */
#include <contract/trampoline.h>

#define DESCRIPTOR_ACCESS_BYTE 5
#define TSS_BUSY               0x02

    .code16
    .text

/* Between a write to CR0.PE and the far jump after it, CS still has the other mode's value. */
    .global nmi_real
nmi_real:
    mov %cs, 2(%esp)
    iret

    .global nmi_protected
nmi_protected:
    cmpw $GDT_SIZE, 4(%esp)
    jb 1f
    mov %cs, 4(%esp)
1:  iretl

    .code64
    .global nmi_long
nmi_long:
    iretq
    .code16

/*
 * Long mode does not start while TR holds a 16-bit TSS, as a 286 DOS extender may leave it. Only
 * then is the payload's TR replaced, and the instruction runs again.
 */
    .global task_fault
task_fault:
    mov %eax, (%esp)                    /* over the error code */
    mov %cs:way_up + WAY_UP_GDT_BASE, %eax
    andb $~TSS_BUSY, SELECTOR_TSS + DESCRIPTOR_ACCESS_BYTE(%eax)
    mov $SELECTOR_TSS, %ax
    ltr %ax
    popl %eax
    iretl
