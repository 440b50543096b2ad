/*
 * Segment limits cannot be read, and a trip through protected mode replaces them. To give a
 * caller in unreal mode its limits back, try each register past 64 KiB and see which ones fault.
 */
#include <contract/trampoline.h>
#include <hw/memory_map.h>

#include "limits.h"

#define IDTR_ROOM 8

    .data
/* Set on emulators that never check a limit: there is nothing to find out, or to preserve. */
    .global limits_ignored
limits_ignored: .byte 0

    .code16
    .text

/* Call while every limit is 64 KiB. */
    .global detect_ignored_limits
detect_ignored_limits:
    call probe_limits
    mov %al, limits_ignored
    ret

/* Returns the UNREAL_ bits in AL. Changes EBX and SI. */
    .global probe_limits
probe_limits:
    xor %al, %al
    cmpb $0, limits_ignored
    jne 2f
    sub $IDTR_ROOM, %sp
    sidtl (%esp)
    lidtl way_up + WAY_UP_IDTR
    mov $EXTENDED_MEMORY, %ebx          /* plain RAM from any real-mode base */
.macro probe register, unreal
    mov $1f, %si
    test %al, \register:(%ebx)
    or $\unreal, %al
1:
.endm
    probe %ds, UNREAL_DS
    probe %es, UNREAL_ES
    probe %ss, UNREAL_SS
    lidtl (%esp)
    add $IDTR_ROOM, %sp
2:  ret

/* #GP or #SS in a probe. */
    .global limit_fault
limit_fault:
    mov %si, (%esp)
    iret
