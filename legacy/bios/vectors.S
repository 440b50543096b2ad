/* The BIOS's interrupt entries, and the few handlers that must end on the caller's stack. */
#include <downshift/extension.h>
#include <hw/pic.h>

#include "frame/entry.inc"

#define VBE_MOVE_WINDOW 0x4f05

    .section .rodata
    .global bios_vectors
bios_vectors:

.macro VECTOR number, function, name
    .section .rodata
    .byte \number
    .word 1f
    .text
1:  SERVICE \name, \function
.endm

    .code16
    VECTOR 0x00, divide_error,         int00_entry
    VECTOR 0x05, bound_exceeded,       int05_entry
    VECTOR 0x06, invalid_opcode,       int06_entry
    VECTOR 0x07, no_coprocessor,       int07_entry
    VECTOR 0x08, timer_interrupt,      int08_entry
    VECTOR 0x09, keyboard_interrupt,   int09_entry
    VECTOR 0x0a, stray_interrupt,      int0a_entry
    VECTOR 0x0b, stray_interrupt,      int0b_entry
    VECTOR 0x0c, stack_fault_or_irq,   int0c_entry
    VECTOR 0x0d, general_fault_or_irq, int0d_entry
    VECTOR 0x0e, floppy_interrupt,     int0e_entry
    VECTOR 0x0f, stray_interrupt,      int0f_entry
    VECTOR 0x10, video_service,        int10_entry
    VECTOR 0x11, equipment_service,    int11_entry
    VECTOR 0x12, memory_size_service,  int12_entry
    VECTOR 0x13, disk_service,         int13_entry
    VECTOR 0x14, serial_service,       int14_entry
    VECTOR 0x15, system_service,       int15_entry
    VECTOR 0x16, keyboard_service,     int16_entry
    VECTOR 0x17, printer_service,      int17_entry
    VECTOR 0x18, boot_failure_service, int18_entry
    VECTOR 0x19, bootstrap_service,    int19_entry
    VECTOR 0x1a, time_service,         int1a_entry
    VECTOR 0x40, disk_service,         int40_entry
    VECTOR DOWNSHIFT_APIC_TICK_VECTOR, apic_tick, apic_tick_entry
    VECTOR 0x70, rtc_interrupt,        int70_entry
    VECTOR 0x71, stray_interrupt,      int71_entry
    VECTOR 0x72, stray_interrupt,      int72_entry
    VECTOR 0x73, stray_interrupt,      int73_entry
    VECTOR 0x74, mouse_interrupt,      int74_entry
    VECTOR 0x75, fpu_interrupt,        int75_entry
    VECTOR 0x76, disk_interrupt,       int76_entry
    VECTOR 0x77, stray_interrupt,      int77_entry

    .section .rodata
    .byte 0
    .word 0

    .text

    .global raise_timer_interrupt
raise_timer_interrupt:
    int $0x08
    iret

/* Programs from the 8087's day expect its errors as an NMI. */
    .global raise_nmi
raise_nmi:
    int $0x02
    iret

/* A hook may switch tasks and never return, so no frame of the BIOS may wait for it. */
    .global call_tick_hook
call_tick_hook:
    push %ds                            /* IBM's BIOS saved these three, and hooks rely on it */
    push %ax
    push %dx
    int $0x1c
    cli
    mov $PIC_EOI, %al
    out %al, $PIC_MASTER_COMMAND
    pop %dx
    pop %ax
    pop %ds
    iret

/* The handler of int 15h AX=C207h finds the packet on its stack, a word for each byte. */
    .global call_mouse_handler
call_mouse_handler:
    pushal
    push %ds
    push %es
    xor %ax, %ax
    .irp byte, 0, 1, 2
    mov %cs:mouse + \byte, %al
    push %ax
    .endr
    pushw $0
    lcall *%cs:mouse_handler
    add $4 * 2, %sp
    pop %es
    pop %ds
    popal
    iret

/* VBE's far call for moving the window. */
    .global vbe_move_window
vbe_move_window:
    mov $VBE_MOVE_WINDOW, %ax
    pushf
    push %cs
    call int10_entry
    lret
