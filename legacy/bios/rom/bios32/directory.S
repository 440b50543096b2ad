/*
 * The BIOS32 service directory, and the entry of its one service (PCI BIOS specification 2.1,
 * section 3.3). A caller may map them anywhere, and its code and data segments have one base.
 */
#include <hw/memory_map.h>

#define PCI_SERVICE     0x49435024      /* "$PCI" */
#define SEGMENT_SIZE    0x10000
#define NO_SUCH_SERVICE 0x80
#define BAD_FUNCTION    0x81

    .code32
    .section .bios32, "ax"

    .global bios32_header
bios32_header:
    .ascii "_32_"
    .long SYSTEM_ROM + directory
    .byte 0, 1                          /* the revision, and the length in paragraphs */
    .balign 16, 0                       /* rom_init() puts the checksum here */

directory:
    pushf
    test %bl, %bl
    jnz 1f
    cmp $PCI_SERVICE, %eax
    mov $NO_SUCH_SERVICE, %al
    jne 2f
    mov $SYSTEM_ROM, %ebx
    mov $SEGMENT_SIZE, %ecx
    mov $pci_entry, %edx
    mov $0, %al
    jmp 2f
1:  mov $BAD_FUNCTION, %al
2:  popf
    lret

/* Builds as much of a struct regs as the service uses. */
pci_entry:
    pushf
    cli
    pushal
    pushw %ds
    pushw %ds                           /* in place of ES, which stays as it is */
    call 1f
1:  pop %edx
    movzbl rom_last_pci_bus - 1b(%edx), %edx
    push %ss                            /* C takes the stack to be in DS */
    pop %ds
    mov %esp, %eax
    call pci32_service
    popw %ds
    popw %ds
    popal
    popf
    lret

    .global rom_last_pci_bus
rom_last_pci_bus:
    .byte 0
