/* From a processor's start-up to the firmware's mode. This runs as a copy, at START_PAGE. */
#include <contract/trampoline.h>
#include <x86/registers.h>

#include "handoff/second_cpu_start.h"

#define COPY_OF(label) (START_PAGE + label - second_cpu_code)

    .section .rodata
    .global second_cpu_code
    .hidden second_cpu_code
    .code16
second_cpu_code:
    lgdtl %cs:START_GDTR
    mov $CR0_ET | CR0_PE, %eax
    mov %eax, %cr0
    ljmp $SELECTOR_CODE32, $COPY_OF(1f)

    .code32
1:  mov $SELECTOR_DATA32, %eax
    mov %eax, %ds
    mov %eax, %es
    mov %eax, %ss
    mov START_PAGE + START_STACK, %esp
    mov START_PAGE + START_CR4, %eax
    mov %eax, %cr4
    mov START_PAGE + START_CR3, %eax
    mov %eax, %cr3
#ifdef __x86_64__
    mov $MSR_EFER, %ecx
    rdmsr
    or $EFER_LME, %eax
    wrmsr
#endif
    mov START_PAGE + START_CR0, %eax
    mov %eax, %cr0
#ifdef __x86_64__
    ljmp $SELECTOR_CODE64, $COPY_OF(2f)

    .code64
2:  mov %esp, %esp
#endif
    call *START_PAGE + START_ENTRY

    .org second_cpu_code + START_CODE_SIZE
