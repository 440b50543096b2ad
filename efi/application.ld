/*
 * A UEFI application, as a shared object that objcopy turns into a PE file. Code, constants and
 * variables have pages of their own, for firmware that protects them, and zeros take no room.
 */
ENTRY(_start)

SECTIONS
{
    ImageBase = .;
    . = 0x1000;
    .text : { *(.text .text.*) }

    /* gnu-efi's start-up code finds the relocations through .dynamic, and applies them itself. */
    . = ALIGN(0x1000);
    .rodata : { *(.rodata .rodata.*) }
    . = ALIGN(0x1000);
    .rela : { *(.rela.*) }
    .rel : { *(.rel.*) }
    . = ALIGN(0x1000);
    .dynamic : { *(.dynamic) }
    . = ALIGN(0x1000);
    .data : { *(.data .data.* .got .got.plt) }
    . = ALIGN(0x1000);
    .bss : { *(.bss .bss.* COMMON) }

    . = ALIGN(0x1000);
    .sbat : { KEEP(*(.sbat)) }

    /* Firmware refuses a file with no PE relocations. This block has two that do nothing. */
    . = ALIGN(0x1000);
    .reloc (READONLY) : { LONG(0x1000) LONG(12) SHORT(0) SHORT(0) }

    . = ALIGN(0x1000);
    .dynsym : { *(.dynsym) }
    .dynstr : { *(.dynstr) }
    .hash : { *(.hash) }
    .gnu.hash : { *(.gnu.hash) }
    /DISCARD/ : { *(.reloc .eh_frame .note.* .comment) }
}
