/* The BIOS image. Addresses are offsets in its segment, wherever the loader puts that. */

resident_size = 24K;
EBDA_SIZE = 0x400;
STACK_SIZE = 0x540;
WINDOW_SIZE = 0x700;
ROM_TOP_SIZE = 9K;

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
    /*
     * What is written often has a page to itself, since processors and emulators both slow down on
     * a write near code. A DOS may move the EBDA and take its place.
     */
    .variables 0 : AT(0) {
        . += EBDA_SIZE;
        KEEP(*(.header))
        . = ALIGN(4);
        . += STACK_SIZE;
        stack_top = .;
        *(SORT_BY_ALIGNMENT(.data) SORT_BY_ALIGNMENT(.data.*))
        *(SORT_BY_ALIGNMENT(.bss) SORT_BY_ALIGNMENT(.bss.*))
        EXCLUDE_FILE(*/overlays/*) *(.rodata .rodata.*)
        *(.rodata.overlay_*)
    } =0

    overlay_window = MAX(ALIGN(4), 4K);
    .spare resident_size : AT(resident_size) { KEEP(*(.spare)) . = ALIGN(4); }

    /* Before .code, whose patterns would take their sections. */
    INCLUDE overlays.ld

    .rom_top 64K - ROM_TOP_SIZE : AT(overlays_end) {
        KEEP(*(.bios32))
        */bios32/*(.text .text.*)
        *(.fixed_vectors)
        . = ROM_TOP_SIZE - 8K;
        KEEP(*(.fixed))
    } =0
    rom_top_in_image = LOADADDR(.rom_top);
    rom_top_size = SIZEOF(.rom_top);

    .code overlay_window + WINDOW_SIZE : AT(ADDR(.code)) {
        resident_code = .;
        *(.text .text.*)
        . = ALIGN(4);
        resident_end = .;
    } =0

    /DISCARD/ : { *(.comment .note.* .eh_frame) }
}

ASSERT(resident_end <= resident_limit, "the BIOS has outgrown its conventional memory")
ASSERT(overlays_end <= 0xffff, "the overlays are out of a 16-bit offset's reach")
