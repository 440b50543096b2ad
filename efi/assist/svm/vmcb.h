/* The virtual machine control block: AMD64 Architecture Programmer's Manual, volume 2, appendix B.
 */
#pragma once

#include <x86/registers.h>

#include "assist/vendor.h"

/* An exit's code is also the number of its bit in `intercepts`, counted from VMEXIT_INTR. */
enum vmexit {
    VMEXIT_EXCP = 0x40, /* plus the vector */
    VMEXIT_INTR = 0x60,
    VMEXIT_NMI = 0x61,
    VMEXIT_VINTR = 0x64,
    VMEXIT_CPUID = 0x72,
    VMEXIT_IRET = 0x74,
    VMEXIT_INVD = 0x76,
    VMEXIT_HLT = 0x78,
    VMEXIT_INVLPGA = 0x7a,
    VMEXIT_IOIO = 0x7b,
    VMEXIT_MSR = 0x7c,
    VMEXIT_SHUTDOWN = 0x7f,
    VMEXIT_VMRUN = 0x80,
    VMEXIT_VMLOAD = 0x82,
    VMEXIT_VMSAVE = 0x83,
    VMEXIT_STGI = 0x84,
    VMEXIT_CLGI = 0x85,
    VMEXIT_SKINIT = 0x86,
    VMEXIT_MONITOR = 0x8a,
    VMEXIT_MWAIT = 0x8b,
    VMEXIT_NPF = 0x400,
};

/* virtual_interrupt */
#define V_TPR          0x0000000f
#define V_IRQ          0x00000100
#define V_INTR_PRIO    0x000f0000
#define V_IGN_TPR      0x00100000
#define V_INTR_MASKING 0x01000000

#define TLB_FLUSH_ALL    1
#define INTERRUPT_SHADOW 1
#define NP_ENABLE        1

struct vmcb_segment {
    uint16_t selector, attributes;
    uint32_t limit;
    uint64_t base;
};

struct __attribute__((packed, aligned(PAGE_SIZE))) vmcb {
    uint32_t cr_intercepts, dr_intercepts, exception_intercepts;
    uint64_t intercepts;
    uint8_t reserved_014[0x2c];
    uint64_t iopm_base, msrpm_base, tsc_offset;
    uint32_t asid, tlb_control;
    uint64_t virtual_interrupt, interrupt_state;
    uint64_t exit_code, exit_info1, exit_info2, exit_int_info;
    uint64_t nested_control;
    uint8_t reserved_098[0x10];
    uint64_t event_inj, n_cr3;
    uint8_t reserved_0b8[0x10];
    uint64_t next_rip;
    uint8_t reserved_0d0[0x330];

    /* The state save area. */
    struct vmcb_segment es_to_gs[GS + 1], gdtr, ldtr, idtr, tr;
    uint8_t reserved_4a0[0x2b];
    uint8_t cpl;
    uint8_t reserved_4cc[4];
    uint64_t efer;
    uint8_t reserved_4d8[0x70];
    uint64_t cr4, cr3, cr0, dr7, dr6, rflags, rip;
    uint8_t reserved_580[0x58];
    uint64_t rsp;
    uint8_t reserved_5e0[0x18];
    uint64_t rax;
    uint8_t reserved_600[0x40];
    uint64_t cr2;
    uint8_t reserved_648[0x20];
    uint64_t g_pat;
};

_Static_assert(offsetof(struct vmcb, exit_code) == 0x070, "VMCB layout");
_Static_assert(offsetof(struct vmcb, next_rip) == 0x0c8, "VMCB layout");
_Static_assert(offsetof(struct vmcb, efer) == 0x4d0, "VMCB layout");
_Static_assert(offsetof(struct vmcb, rip) == 0x578, "VMCB layout");
_Static_assert(offsetof(struct vmcb, g_pat) == 0x668, "VMCB layout");

extern struct vmcb *vmcb;
extern bool svm_tells_next_rip;

static inline void svm_intercept(enum vmexit code, bool is_wanted)
{
    uint64_t bit = 1ULL << (code - VMEXIT_INTR);

    vmcb->intercepts = (vmcb->intercepts & ~bit) | (is_wanted ? bit : 0);
}

/* nmi.c: around a run that starts with NMIs blocked. The second returns true for its own exit. */
void svm_watch_iret(const struct guest *guest);
bool svm_follow_iret(struct guest *guest);

/* enter.S */
void svm_enter(uint64_t registers[GENERAL_REGISTERS], struct vmcb *block);

void svm_run(struct guest *guest, struct stop *stop);
void svm_load(struct processor *cpu);
void svm_store(const struct processor *cpu);
enum msr_result svm_read_msr(uint32_t msr, uint64_t *value);
enum msr_result svm_write_msr(uint32_t msr, uint64_t value);

#define MSR_VM_CR       0xc0010114
#define MSR_VM_HSAVE_PA 0xc0010117
