/* Turns AMD-V on: AMD64 Architecture Programmer's Manual, volume 2, "Secure Virtual Machine". */
#include <x86/cpu.h>
#include <x86/exception.h>

#include "assist/svm/vmcb.h"
#include "resident/resident.h"
#include "text/bytes.h"

#define CPUID_SVM_FEATURES 0x8000000a
#define SVM_FEATURE_NP     (1U << 0)
#define SVM_FEATURE_NRIPS  (1U << 3)
#define VM_CR_SVMDIS       (1U << 4)
#define GUEST_ASID         1

/* The map has a part for each of three ranges, with a read bit and a write bit for each MSR. */
#define MSRS_PER_RANGE 0x2000
#define MSRPM_READ     1
#define MSRPM_WRITE    2
#define MSRPM_BITS     2

static struct memory {
    struct vmcb vmcb;
    uint8_t host_save_area[PAGE_SIZE];
    uint8_t msrpm[2 * PAGE_SIZE];
} * memory;

struct vmcb *vmcb;
bool svm_tells_next_rip;

static bool is_present(void)
{
    return cpuid(CPUID_EXTENDED).eax >= CPUID_SVM_FEATURES &&
           cpuid(CPUID_EXT_FEATURES).ecx & CPUID_EXT_ECX_SVM;
}

static bool is_usable(struct problem *why_not)
{
    if (!(cpuid(CPUID_SVM_FEATURES).edx & SVM_FEATURE_NP))
        return refuse(why_not, "this processor's AMD-V has no nested paging");
    if (read_msr(MSR_VM_CR) & VM_CR_SVMDIS)
        return refuse(why_not, "AMD-V (SVM) is off in the firmware's setup");
    return true;
}

/* An MSR outside the ranges always stops the guest. */
static void trap_msr(uint32_t msr, bool reads_too)
{
    static const uint32_t ranges[] = {0, 0xc0000000, 0xc0010000};

    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        size_t bit = (i * MSRS_PER_RANGE + (msr - ranges[i])) * MSRPM_BITS;

        if (msr - ranges[i] < MSRS_PER_RANGE)
            memory->msrpm[bit / 8] |= (MSRPM_WRITE | (reads_too ? MSRPM_READ : 0)) << bit % 8;
    }
}

/* Bochs raises the guest's single step in the host, if the instruction has caused an exit. */
static __attribute__((interrupt)) void ignore_debug_trap(__attribute__((unused)) void *frame)
{
}

static bool start(const struct controls *controls)
{
    static const enum vmexit wanted[] = {
        VMEXIT_INTR,    VMEXIT_NMI,  VMEXIT_VINTR, VMEXIT_CPUID,    VMEXIT_INVD,    VMEXIT_HLT,
        VMEXIT_INVLPGA, VMEXIT_IOIO, VMEXIT_MSR,   VMEXIT_SHUTDOWN, VMEXIT_VMRUN,   VMEXIT_VMLOAD,
        VMEXIT_VMSAVE,  VMEXIT_STGI, VMEXIT_CLGI,  VMEXIT_SKINIT,   VMEXIT_MONITOR, VMEXIT_MWAIT,
    };

    memory = controls->vendors_own;
    resident_set_gate(EXC_DB, interrupt_gate(ignore_debug_trap));
    write_msr(MSR_EFER, read_msr(MSR_EFER) | EFER_SVME);
    write_msr(MSR_VM_HSAVE_PA, (uintptr_t)memory->host_save_area);
    svm_tells_next_rip = cpuid(CPUID_SVM_FEATURES).edx & SVM_FEATURE_NRIPS;

    vmcb = &memory->vmcb;
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        svm_intercept(wanted[i], true);
    vmcb->iopm_base = (uintptr_t)controls->port_bitmap;
    vmcb->msrpm_base = (uintptr_t)memory->msrpm;
    vmcb->asid = GUEST_ASID;
    vmcb->nested_control = NP_ENABLE;
    vmcb->n_cr3 = controls->nested_root;
    vmcb->g_pat = PAT_AFTER_RESET;
    trap_msr(MSR_EFER, true);
    trap_msr(MSR_VM_CR, true);
    trap_msr(MSR_VM_HSAVE_PA, true);
    return true;
}

static void while_off(void (*work)(void))
{
    write_msr(MSR_EFER, read_msr(MSR_EFER) & ~EFER_SVME);
    work();
    write_msr(MSR_EFER, read_msr(MSR_EFER) | EFER_SVME);
}

static void trap_exceptions(uint32_t vectors)
{
    vmcb->exception_intercepts = vectors;
}

static void forget_translations(void)
{
    vmcb->tlb_control = TLB_FLUSH_ALL;
}

const struct vendor svm_vendor = {
    .name = "AMD-V",
    .is_present = is_present,
    .is_usable = is_usable,
    .memory_size = sizeof(*memory),
    .start = start,
    .while_off = while_off,
    .trap_msr = trap_msr,
    .trap_exceptions = trap_exceptions,
    .forget_translations = forget_translations,
    .run = svm_run,
    .load = svm_load,
    .store = svm_store,
    .read_msr = svm_read_msr,
    .write_msr = svm_write_msr,
};
