/* The resident part's doors: from the trampoline, and from the interrupt table. */
#include <hw/memory_map.h>

#include "resident/interrupt_stubs.h"

    .text

/*
 * The trampoline has set DS, ES and the stack, and FS and GS are still the payload's. EDI and ESI
 * are the upcall's function and argument.
 */
    .global resident_entry
    .hidden resident_entry
resident_entry:
#ifdef __x86_64__
    mov %esp, %esp                      /* upper halves do not survive 32-bit code */
#else
    sub $8, %esp                        /* keeps the stack 16-byte aligned */
    push %esi
    push %edi
#endif
    call resident_upcall

    .balign INTERRUPT_STUB_SIZE
    .global interrupt_stubs
    .hidden interrupt_stubs
interrupt_stubs:
    .set vector, 0
    .rept IVT_VECTORS
    push $(vector ^ 0x80) - 0x80        /* as a signed byte, for the short encoding */
    jmp resident_interrupt
    .balign INTERRUPT_STUB_SIZE
    .set vector, vector + 1
    .endr
