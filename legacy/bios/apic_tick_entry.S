#include "entry.inc"

    .code16
    .text

    SERVICE apic_tick_entry, apic_tick

    .global raise_timer_interrupt
raise_timer_interrupt:
    int $0x08
    iret
