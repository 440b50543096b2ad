/*
 * A small .COM program may take PSP:2, the end of its memory, for the screen's segment. In the low
 * layout it then paints over the whole BIOS, which can notice nothing. So the calls that come next
 * first pass a guard, in the free memory below the little DOS.
 */
#include <contract/dos.h>
#include <contract/trampoline.h>
#include <hw/memory_map.h>
#include <x86/registers.h>

#include "frame/damage.h"

#define GUARD_SEGMENT   0x0060
#define GUARDED_VECTORS 0x08, 0x10, 0x15, 0x16
#define IN_GUARD(label) %cs:label - guard

    .code16
    .text

/* void install_guard(uint32_t spare_entry) */
    .global install_guard
install_guard:
    pusha
    mov %eax, spare_entry
    mov %cs, bios_segment
    mov way_up + WAY_UP_GDT_BASE, %eax
    mov %eax, gdtr + 2
    .irp vector, GUARDED_VECTORS
    mov $(GUARD_SEGMENT << 16) + (hook_\vector - guard), %eax
    xchg %eax, %es:\vector * 4
    mov %eax, next_\vector
    .endr
    mov $guard, %si
    mov $GUARD_SEGMENT << PARAGRAPH_SHIFT, %di
    mov $guard_end - guard, %cx
    rep movsb
    popa
    retl

guard:
    .irp vector, GUARDED_VECTORS
hook_\vector:
    push %ds
    mov IN_GUARD(bios_segment), %ds
    cmpl $CANARY, first_canary
    pop %ds
    jne overwritten
    ljmp *IN_GUARD(next_\vector)
next_\vector:
    .long 0
    .endr

overwritten:
    cli
    mov $DAMAGE_OVERWRITTEN, %cl
    mov IN_GUARD(spare_entry), %esi
    lgdtl IN_GUARD(gdtr)
    mov %cr0, %eax
    or $CR0_PE, %al
    mov %eax, %cr0
    ljmpl *IN_GUARD(spare_entry)

spare_entry:    .long 0
                .word SELECTOR_CODE32
gdtr:           .word GDT_SIZE - 1
                .long 0
bios_segment:   .word 0
guard_end:
    /* An error if it has outgrown its room. */
    .org guard + ((DOS_SEGMENT - GUARD_SEGMENT) << PARAGRAPH_SHIFT)
