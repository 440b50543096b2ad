/* Into the guest, and back at its next exit. */
#include "assist/registers.inc"

#define HOST_RSP 0x6c14

    .text

/* bool vmx_enter(uint64_t registers[], bool is_launched) */
    .global vmx_enter, vmx_exit
    .hidden vmx_enter, vmx_exit
vmx_enter:
    save_host_registers
    mov $HOST_RSP, %eax
    vmwrite %rsp, %rax
    test %sil, %sil
    load_guest_registers
    jz 1f
    vmresume
    jmp vmx_exit
1:  vmlaunch

/* An exit comes here with every flag clear, and an instruction that failed with CF or ZF set. */
vmx_exit:
    back_to_host_registers
    seta %al
    ret
