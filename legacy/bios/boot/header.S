/* The image's two ends of the handoff: where the loader finds things, and where it arrives. */

    .section .header, "a"               /* struct bios_header */
    .word resident_size
    .word handoff
    .word way_up
    .word come_down
    .word long_mode_entry
    .word nmi_real
    .word nmi_protected
    .word nmi_long
    .word limit_fault
    .word task_fault

    .code16
    .text

/* Where the first descent ends. */
    .global bios_start
bios_start:
    mov %cs, free_stack + 4
    call detect_ignored_limits
    calll bios_main
