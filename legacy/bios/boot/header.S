/* The image's two ends of the handoff: where the loader finds things, and where it arrives. */
#include "frame/damage.h"

    .section .header, "a"               /* struct bios_header */
    .global first_canary, stack_canary
first_canary:
    .long CANARY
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
    .word rom_top_in_image
    .word rom_top_size
stack_canary:                           /* the stack comes next */
    .long CANARY

    .code16
    .text

/* Where the first descent ends. */
    .global bios_start
bios_start:
    mov %cs, free_stack_ss
    call detect_ignored_limits
    calll bios_main
