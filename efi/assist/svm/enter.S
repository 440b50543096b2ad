/* Into the guest, and back at its next exit. */
#include "assist/registers.inc"

    .text

/* void svm_enter(uint64_t registers[], struct vmcb *block) */
    .global svm_enter
    .hidden svm_enter
svm_enter:
    /* The host's IF decides whether an interrupt stops the guest. GIF holds it back until then. */
    clgi
    sti
    save_host_registers
    push %rsi
    load_guest_registers
    pop %rax                            /* the guest's RAX is in the block */
    /* VMRUN leaves out FS, GS, TR and LDTR. The host has no use for them, so it keeps none. */
    vmload
    vmrun
    vmsave
    back_to_host_registers
    cli
    stgi
    ret
