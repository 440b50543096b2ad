/* The BIOS's interrupt entries. */
#include "entry.inc"

    .code16
    .text

    SERVICE int06_entry, invalid_opcode
    SERVICE int08_entry, timer_tick
    SERVICE int10_entry, video_service
    SERVICE int15_entry, system_service
