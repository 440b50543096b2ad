/* The BIOS image. Addresses are offsets in its segment, wherever the loader puts that. */

resident_size = resident_kib * 1024;
WINDOW_SIZE = 0x880;
overlay_window = resident_size - WINDOW_SIZE;
EBDA_SIZE = 0x400;
STACK_SIZE = 0x500;

ivt = 0;
bda = 0x400;

SECTIONS
{
    /* First, so that the patterns below do not take their sections. */
    INCLUDE overlays.ld

    /*
     * What is written often comes first and what is executed last, since processors and emulators
     * both slow down on a write near code. A DOS may move the EBDA and take its place.
     */
    .resident 0 : AT(0) {
        ebda = .;
        . += EBDA_SIZE;
        KEEP(*(.header))
        . = ALIGN(4);
        stack_bottom = .;
        . += STACK_SIZE;
        stack_top = .;
        *(SORT_BY_ALIGNMENT(.data) SORT_BY_ALIGNMENT(.data.*))
        *(SORT_BY_ALIGNMENT(.bss) SORT_BY_ALIGNMENT(.bss.*))
        *(.rodata .rodata.*)
        *(.text .text.*)
        resident_end = .;
    } =0

    /DISCARD/ : { *(.comment .note.* .eh_frame) }
}

ASSERT(SIZEOF(.resident) <= overlay_window, "the BIOS has outgrown its conventional memory")
