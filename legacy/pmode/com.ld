/* A .COM program: one 64 KiB segment with the PSP, code, data and, at its top, the stack. */
OUTPUT_FORMAT("elf32-i386")
ENTRY(_start)

SECTIONS
{
    . = 0x100;
    .text : { KEEP(*(.entry)) *(.text .text.*) }
    .rodata : { *(.rodata .rodata.*) }
    .data : { *(.data .data.*) }
    .bss : { pm_bss_start = .; *(.bss.seldom_written) *(.bss .bss.* COMMON) }
    pm_program_end = ALIGN(4);

    /DISCARD/ : { *(.note.*) *(.comment) *(.eh_frame) }
}

/* 8 KiB are left for the stack. */
pm_program_limit = 0xe000;
ASSERT(pm_program_end <= pm_program_limit, "too big for a .COM program")
ASSERT(SIZEOF(.constructors) == 0, "constructors and destructors are not supported: call them from main")

SECTIONS
{
    .constructors : { KEEP(*(.init_array* .fini_array* .ctors* .dtors*)) }
}
