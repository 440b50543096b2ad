/*
 * The trampoline: between real mode and the firmware's mode, in both directions.
 *
 * The loader's first descent is the second half of an upcall. It "restores" the saved_ values as
 * they are assembled here, which describe a freshly reset CPU, and "returns" to the BIOS's start.
 * The steps are those of the Intel SDM, volume 3, "Mode Switching".
 */
#include <contract/trampoline.h>
#include <hw/memory_map.h>
#include <x86/registers.h>

#include "limits.h"

    .data
    .global way_up
    .balign 8
way_up:         .skip WAY_UP_SIZE

saved_cr0:      .long CR0_ET
saved_cr3:      .long 0
saved_cr4:      .long 0
saved_efer:     .long 0
saved_esp:      .long stack_top
stack_selector: .word 0                 /* with saved_esp, an operand for LSS */
saved_gdtr:     .word 0
                .long 0
saved_idtr:     .word IVT_LIMIT
                .long IVT_ADDRESS
in_real_mode:   .word real_mode_again
bios_segment:   .word 0
afterwards:     .word bios_start
saved_limits:   .byte RELOAD_FS_GS

    .code16
    .text

/*
 * From the BIOS's real mode to 16-bit protected mode. Takes the UNREAL_ bits to come back with in
 * AL, and leaves the flat data selector in AX, DS and ES.
 */
    .global enter_protected_mode
enter_protected_mode:
    mov %al, saved_limits
    lea 2(%esp), %eax
    mov %eax, saved_esp
    sgdtl saved_gdtr
    sidtl saved_idtr
    lidtl way_up + WAY_UP_IDTR
    lgdtl way_up + WAY_UP_GDTR

    mov %cr0, %eax
    mov %eax, saved_cr0
    or $CR0_PE, %al
    mov %eax, %cr0
    ljmp $SELECTOR_CODE16, $1f
1:  mov $SELECTOR_DATA32, %ax
    mov %ax, %ds
    mov %ax, %es
    ret

/* uint32_t go_up(uint32_t function, uint32_t argument) */
    .global go_up
go_up:
    pushl %ebx
    pushl %esi
    pushl %edi
    pushl %ebp
    mov %eax, %edi                      /* the resident part takes them in EDI and ESI */
    call probe_limits
    mov %edx, %esi
    mov %al, %bl
    movw $back_from_upcall, afterwards

    mov %cr3, %eax
    mov %eax, saved_cr3
    mov %cr4, %eax
    mov %eax, saved_cr4
    mov way_up + WAY_UP_EFER, %eax
    call exchange_efer
    mov %eax, saved_efer
    mov %bl, %al
    call enter_protected_mode

    /* A long-mode interrupt ignores the base of SS, so the stack must be flat before paging. */
    push %ax
    pushl %cs:way_up + WAY_UP_STACK
    lssl (%esp), %esp
    mov %cs:way_up + WAY_UP_CR4, %eax
    mov %eax, %cr4
    mov %cs:way_up + WAY_UP_CR3, %eax
    mov %eax, %cr3
    mov %cr0, %eax
    or $CR0_PG, %eax
    mov %eax, %cr0                      /* with EFER.LME, this is long mode */
    ljmpl *%cs:way_up + WAY_UP_FAR_ENTRY

/* The resident part may lie above 4 GiB, out of a far jump's reach. */
    .code64
    .global long_mode_entry
long_mode_entry:
    jmp *way_up + WAY_UP_ENTRY(%rip)
    .code16

/*
 * The resident part comes here with a far return, so this is 16-bit compatibility mode in
 * identity-mapped memory, with PCID and CET already off. EDI: the result. SI: our segment.
 */
    .global come_down
come_down:
    mov %cr0, %eax
    and $~CR0_PG, %eax
    mov %eax, %cr0                      /* long mode ends with paging */
    mov %cs:saved_cr3, %eax
    mov %eax, %cr3                      /* which also empties the TLB */
    mov %cs:saved_efer, %eax
    call exchange_efer
    mov %cs:saved_cr4, %eax
    mov %eax, %cr4                      /* PAE and LA57 could not go earlier */
    mov $SELECTOR_DATA16, %ax
    mov %ax, %ds
    mov %si, bios_segment
    mov afterwards, %si

/* Continues at SI in the BIOS's real mode. */
    .global leave_protected_mode
leave_protected_mode:
    /* Real mode cannot change a limit, so each register takes along the one that it is to have. */
    mov %cs:saved_limits, %bl
.macro load_limit register, unreal
    mov $SELECTOR_DATA16, %ax
    test $\unreal, %bl
    jz 1f
    mov $SELECTOR_UNREAL, %ax
1:  mov %ax, \register
.endm
    load_limit %ds, UNREAL_DS
    load_limit %es, UNREAL_ES
    load_limit stack_selector, UNREAL_SS
    test $RELOAD_FS_GS, %bl
    jz 2f
    mov $SELECTOR_DATA16, %ax
    mov %ax, %fs
    mov %ax, %gs
2:  lssl saved_esp, %esp                /* both at once, since an NMI may need the stack */

    mov saved_cr0, %eax
    mov %eax, %cr0
    ljmp *in_real_mode
real_mode_again:
    mov %cs, %ax
    mov %ax, %ss
    mov %ax, %ds
    push $0
    pop %es
    test $RELOAD_FS_GS, %bl
    jz 1f
    xor %ax, %ax
    mov %ax, %fs
    mov %ax, %gs
1:  lgdtl saved_gdtr
    lidtl saved_idtr
    jmp *%si

back_from_upcall:
    mov %edi, %eax
    popl %ebp
    popl %edi
    popl %esi
    popl %ebx
    retl

/* Swaps EAX with EFER, which some 32-bit processors lack. Changes ECX, EDX and EBP. */
exchange_efer:
    cmpw $0, %cs:way_up + WAY_UP_HAS_EFER
    je 1f
    mov $MSR_EFER, %ecx
    mov %eax, %ebp
    rdmsr
    xchg %eax, %ebp
    wrmsr
    mov %ebp, %eax
1:  ret
