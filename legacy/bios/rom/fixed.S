/*
 * The last 8 KiB of segment F000h. Programs jump to, compare with and read from the addresses that
 * IBM's listing gave, so every BIOS since has kept them.
 */
#include <hw/ibm_rom.h>
#include <hw/memory_map.h>

#include "frame/entry.inc"

.macro AT offset, name
    .org \offset - IBM_FIXED_START
    .ifnb \name
    .global \name
\name:
    .endif
.endm

/* The vector points here too. */
.macro ENTRY offset, number
    AT \offset
1:  jmp int\number\()_entry
    .pushsection .fixed_vectors, "a"
    .byte 0x\number
    .word 1b
    .popsection
.endm

    .section .fixed_vectors, "a"
    .global ibm_vectors
ibm_vectors:

    .code16
    .section .fixed, "ax"

    AT 0xe05b
    SERVICE post_entry, reset_service
    AT 0xe2c3                           /* NMI */
    iret
    AT 0xe3fe                           /* hard disks */
    jmp int13_entry
    AT 0xe401, ibm_disk_table
    ENTRY 0xe6f2, 19
    AT 0xe6f5, ibm_configuration
    AT 0xe729                           /* the UART's divisors, for 110 to 9600 baud */
    .word 1047, 768, 384, 192, 96, 48, 24, 12
    ENTRY 0xe739, 14
    ENTRY 0xe82e, 16
    ENTRY 0xe987, 09
    ENTRY 0xec59, 40
    ENTRY 0xef57, 0e
    AT 0xefc7, ibm_floppy_table
    ENTRY 0xefd2, 17
    ENTRY 0xf065, 10

    /* The 6845's registers for 40 and 80 columns, for graphics, and for the monochrome adapter. */
    AT 0xf0a4, ibm_video_table
    .byte 0x38, 0x28, 0x2d, 0x0a, 0x1f, 0x06, 0x19, 0x1c, 0x02, 0x07, 0x06, 0x07, 0, 0, 0, 0
    .byte 0x71, 0x50, 0x5a, 0x0a, 0x1f, 0x06, 0x19, 0x1c, 0x02, 0x07, 0x06, 0x07, 0, 0, 0, 0
    .byte 0x38, 0x28, 0x2d, 0x0a, 0x7f, 0x06, 0x64, 0x70, 0x02, 0x01, 0x06, 0x07, 0, 0, 0, 0
    .byte 0x61, 0x50, 0x52, 0x0f, 0x19, 0x06, 0x19, 0x19, 0x02, 0x0d, 0x0b, 0x0c, 0, 0, 0, 0
    .word 0x800, 0x1000, 0x4000, 0x4000                     /* a page's size, for pairs of modes */
    .byte 40, 40, 80, 80, 40, 40, 80, 80                    /* columns, for modes 0 to 7 */
    .byte 0x2c, 0x28, 0x2d, 0x29, 0x2a, 0x2e, 0x1e, 0x29    /* the mode register */

    ENTRY 0xf841, 12
    ENTRY 0xf84d, 11
    ENTRY 0xf859, 15
    AT IBM_FONT                         /* the loader's */
    ENTRY 0xfe6e, 1a
    ENTRY 0xfea5, 08
    AT 0xfef3, ibm_vector_list
    AT 0xff53, ibm_iret
    iret
    ENTRY 0xff54, 05

    AT 0xfff0                           /* the reset vector */
    ljmp $SYSTEM_ROM >> PARAGRAPH_SHIFT, $post_entry
    .ascii "01/01/26"
    AT 0xfffe
    .byte MODEL_AT, 0

    .section .fixed_vectors
    .byte 0
    .word 0
