/* The guest's system registers, in the control block. */
#include <x86/cpu.h>

#include "assist/attempt.h"
#include "assist/svm/vmcb.h"

/* The block closes the gap that a descriptor has in its rights, where the limit's top bits are. */
#define LOW_ATTRIBUTES  0x0ff
#define LOW_SHIFT       8
#define HIGH_ATTRIBUTES 0xf00
#define HIGH_SHIFT      12

static struct vmcb_segment *segment_in_block(enum segment_register name)
{
    if (name <= GS)
        return &vmcb->es_to_gs[name];
    return name == LDTR ? &vmcb->ldtr : &vmcb->tr;
}

void svm_load(struct processor *cpu)
{
    for (unsigned name = 0; name < SEGMENT_REGISTERS; name++) {
        const struct vmcb_segment *its = segment_in_block(name);

        cpu->segments[name] = (struct cached_segment){
            .base = its->base,
            .limit = its->limit,
            .rights = (its->attributes & LOW_ATTRIBUTES) << LOW_SHIFT |
                      (its->attributes & HIGH_ATTRIBUTES) << HIGH_SHIFT,
            .selector = its->selector,
        };
    }
    cpu->gdtr = (struct descriptor_table){vmcb->gdtr.base, vmcb->gdtr.limit};
    cpu->idtr = (struct descriptor_table){vmcb->idtr.base, vmcb->idtr.limit};
    cpu->cr0 = vmcb->cr0;
    cpu->cr2 = vmcb->cr2;
    cpu->cr3 = vmcb->cr3;
    cpu->cr4 = vmcb->cr4;
    cpu->efer = vmcb->efer & ~EFER_SVME;
    cpu->dr6 = vmcb->dr6;
    cpu->dr7 = vmcb->dr7;
    cpu->cpl = vmcb->cpl;
}

void svm_store(const struct processor *cpu)
{
    for (unsigned name = 0; name < SEGMENT_REGISTERS; name++) {
        const struct cached_segment *its = &cpu->segments[name];

        *segment_in_block(name) = (struct vmcb_segment){
            .selector = its->selector,
            .attributes = (its->rights >> LOW_SHIFT & LOW_ATTRIBUTES) |
                          (its->rights >> HIGH_SHIFT & HIGH_ATTRIBUTES),
            .limit = its->limit,
            .base = its->base,
        };
    }
    vmcb->gdtr = (struct vmcb_segment){.base = cpu->gdtr.base, .limit = cpu->gdtr.limit};
    vmcb->idtr = (struct vmcb_segment){.base = cpu->idtr.base, .limit = cpu->idtr.limit};
    vmcb->cr0 = cpu->cr0;
    vmcb->cr2 = cpu->cr2;
    vmcb->cr3 = cpu->cr3;
    vmcb->cr4 = cpu->cr4;
    vmcb->efer = cpu->efer | EFER_SVME;
    vmcb->dr6 = cpu->dr6;
    vmcb->dr7 = cpu->dr7;
    vmcb->cpl = cpu->cpl;
    vmcb->tlb_control = TLB_FLUSH_ALL;
}

static enum msr_result other_msr(uint32_t msr)
{
    return msr == MSR_VM_CR || msr == MSR_VM_HSAVE_PA ? MSR_FAULTS : MSR_IS_REAL;
}

/* A guest runs only with EFER.SVME set, which it must not see. */
enum msr_result svm_read_msr(uint32_t msr, uint64_t *value)
{
    if (msr != MSR_EFER)
        return other_msr(msr);
    *value = vmcb->efer & ~EFER_SVME;
    return MSR_DONE;
}

/* Which bits exist differs from one model to the next, so the host tries them on itself. */
static bool efer_takes(uint64_t *bits)
{
    uint64_t own = read_msr(MSR_EFER);
    bool takes = attempt_write_msr(MSR_EFER, own | *bits);

    *bits &= read_msr(MSR_EFER); /* QEMU drops those that it lacks, with no fault */
    write_msr(MSR_EFER, own);
    return takes;
}

enum msr_result svm_write_msr(uint32_t msr, uint64_t value)
{
    if (msr != MSR_EFER)
        return other_msr(msr);
    if (value & EFER_SVME || !efer_takes(&value) ||
        (vmcb->cr0 & CR0_PG && (value ^ vmcb->efer) & EFER_LME))
        return MSR_FAULTS;
    vmcb->efer = (value & ~EFER_LMA) | (vmcb->efer & (EFER_LMA | EFER_SVME));
    vmcb->tlb_control = TLB_FLUSH_ALL;
    return MSR_DONE;
}
