/* The little DOS, which lies below the program. Addresses are offsets in its segment. */

STACK_SIZE = 0x800;

ivt = 0;
bda = 0x400;
stack_top = arena_offset;
abandoned_stack = stack_top - STACK_SIZE / 2;

SECTIONS
{
    .dos 0 : {
        KEEP(*(.start))
        *(.text .text.* .rodata .rodata.*)
        *(.data .data.* .bss .bss.*)
    }

    /DISCARD/ : { *(.comment .note.* .eh_frame) }
}

ASSERT(SIZEOF(.dos) + STACK_SIZE <= stack_top, "the little DOS has outgrown its place")
