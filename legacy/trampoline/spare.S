/*
 * The way to a fresh BIOS, from one that is damaged. The image that the loader copied it from is
 * still in high memory, with the handoff filled in.
 */
#include <contract/trampoline.h>
#include <hw/memory_map.h>

#include "frame/damage.h"

    .code16
    .text

/* _Noreturn void start_spare(uint32_t entry, struct far_pointer place, uint8_t cause) */
    .global start_spare
start_spare:
    mov %eax, %esi
    call enter_protected_mode
    pushl $SELECTOR_CODE32
    pushl %esi
    lretl

/* Runs in that image, where it follows the resident part. ESI: its address. EDX, CL: the damage. */
    .section .spare, "ax"
    .code32
    mov $SELECTOR_DATA32, %eax
    mov %eax, %ds
    mov %eax, %es
    sub $resident_size, %esi
    mov %eax, %ss
    lea stack_top(%esi), %esp
    mov %edx, damage(%esi)              /* struct damage: the place, then the cause */
    mov %cl, damage + DAMAGE_CAUSE_OFFSET(%esi)

    mov way_up + WAY_UP_IDT_BASE(%esi), %edi
    sub $way_up + WAY_UP_IDT, %edi      /* the BIOS's place */
    mov %edi, %ebx
    mov $resident_size, %ecx
    cld
    rep movsb
    lidt way_up + WAY_UP_IDTR(%ebx)
    shr $PARAGRAPH_SHIFT, %ebx
    mov %ebx, %esi
    ljmp $SELECTOR_CODE16, $come_down
