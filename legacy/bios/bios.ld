/* The BIOS image. Addresses are offsets in its segment, wherever the loader puts that. */

resident_size = 24K;
EBDA_SIZE = 0x400;
STACK_SIZE = 0x540;
overlay_window = 0x1000;
WINDOW_SIZE = 0x700;

/*
 * Many boot sectors put their stack at 9000h:F000h or above. In the low layout that is the font,
 * which the BIOS can do without, and the room below it.
 */
font_window = resident_size - 4K;
resident_limit = font_window - 0x100;

ivt = 0;
bda = 0x400;

SECTIONS
{
    /* First, so that the patterns below do not take their sections. */
    INCLUDE overlays.ld

    /*
     * What is written often has a page to itself, since processors and emulators both slow down on
     * a write near code. A DOS may move the EBDA and take its place.
     */
    .variables 0 : AT(0) {
        ebda = .;
        . += EBDA_SIZE;
        KEEP(*(.header))
        . = ALIGN(4);
        stack_bottom = .;
        . += STACK_SIZE;
        stack_top = .;
        *(SORT_BY_ALIGNMENT(.data) SORT_BY_ALIGNMENT(.data.*))
        *(SORT_BY_ALIGNMENT(.bss) SORT_BY_ALIGNMENT(.bss.*))
        *(.rodata.*)
    } =0

    .code overlay_window + WINDOW_SIZE : AT(ADDR(.code)) {
        resident_code = .;
        *(.rodata .text .text.*)
        . = ALIGN(4);
        resident_end = .;
    } =0

    /DISCARD/ : { *(.comment .note.* .eh_frame) }
}

ASSERT(SIZEOF(.variables) <= overlay_window, "the BIOS's variables have outgrown their page")
ASSERT(resident_end <= resident_limit, "the BIOS has outgrown its conventional memory")
