/* The guest's system registers, in the control structure. CR2 and DR6 stay in the processor. */
#include <x86/cpu.h>
#include <x86/descriptor.h>
#include <x86/exception.h>

#include "assist/board/memory.h"
#include "assist/vmx/vmcs.h"

#define RIGHTS_SHIFT    8
#define RIGHTS_MASK     0xf0ff
#define RIGHTS_UNUSABLE 0x10000

#define PDPTES          4
#define PAE_CR3_ADDRESS 0xffffffe0

static uint32_t trapped_exceptions;

/* With NE clear, an x87 error is IRQ13. The processor will raise #MF all the same. */
void vmx_trap_exceptions(uint32_t vectors)
{
    trapped_exceptions = vectors;
    vmwrite(EXCEPTION_BITMAP, vectors | (vmread(CR0_READ_SHADOW) & CR0_NE ? 0 : 1 << EXC_MF));
}

void vmx_show_cr0(uint64_t cr0)
{
    vmwrite(CR0_READ_SHADOW, cr0);
    vmx_trap_exceptions(trapped_exceptions);
}

void vmx_load(struct processor *cpu)
{
    for (unsigned name = 0; name < SEGMENT_REGISTERS; name++) {
        unsigned step = name * VMCS_FIELD_STEP;
        uint32_t rights = vmread(GUEST_ES_ACCESS_RIGHTS + step);

        cpu->segments[name] = (struct cached_segment){
            .base = vmread(GUEST_ES_BASE + step),
            .limit = vmread(GUEST_ES_LIMIT + step),
            .rights = (rights & RIGHTS_MASK) << RIGHTS_SHIFT &
                      ~(rights & RIGHTS_UNUSABLE ? DESCRIPTOR_PRESENT : 0),
            .selector = vmread(GUEST_ES_SELECTOR + step),
        };
    }
    cpu->gdtr = (struct descriptor_table){vmread(GUEST_GDTR_BASE), vmread(GUEST_GDTR_LIMIT)};
    cpu->idtr = (struct descriptor_table){vmread(GUEST_IDTR_BASE), vmread(GUEST_IDTR_LIMIT)};
    cpu->cr0 = (vmread(GUEST_CR0) & ~HOSTS_CR0_BITS) | (vmread(CR0_READ_SHADOW) & HOSTS_CR0_BITS);
    cpu->cr2 = read_cr2();
    cpu->cr3 = vmread(GUEST_CR3);
    cpu->cr4 = vmread(GUEST_CR4) & ~CR4_VMXE;
    cpu->efer = vmread(GUEST_IA32_EFER);
    cpu->dr6 = read_dr6();
    cpu->dr7 = vmread(GUEST_DR7);
    cpu->cpl = cpu->segments[SS].rights >> DESCRIPTOR_DPL_SHIFT & DESCRIPTOR_DPL_MASK;
}

/* PAE paging keeps its top four entries in the processor, and only MOV to CR3 would load them. */
static void store_pdptes(uint64_t cr3)
{
    uint64_t entries[PDPTES] = {0};

    guest_read(cr3 & PAE_CR3_ADDRESS, entries, sizeof(entries));
    for (unsigned i = 0; i < PDPTES; i++)
        vmwrite(GUEST_PDPTE0 + i * VMCS_FIELD_STEP, entries[i]);
}

void vmx_store(const struct processor *cpu)
{
    for (unsigned name = 0; name < SEGMENT_REGISTERS; name++) {
        const struct cached_segment *its = &cpu->segments[name];
        unsigned step = name * VMCS_FIELD_STEP;

        vmwrite(GUEST_ES_BASE + step, its->base);
        vmwrite(GUEST_ES_LIMIT + step, its->limit);
        vmwrite(GUEST_ES_ACCESS_RIGHTS + step,
                (its->rights >> RIGHTS_SHIFT & RIGHTS_MASK) |
                    (its->rights & DESCRIPTOR_PRESENT ? 0 : RIGHTS_UNUSABLE));
        vmwrite(GUEST_ES_SELECTOR + step, its->selector);
    }
    vmwrite(GUEST_GDTR_BASE, cpu->gdtr.base);
    vmwrite(GUEST_GDTR_LIMIT, cpu->gdtr.limit);
    vmwrite(GUEST_IDTR_BASE, cpu->idtr.base);
    vmwrite(GUEST_IDTR_LIMIT, cpu->idtr.limit);
    vmwrite(GUEST_CR0, (cpu->cr0 & ~HOSTS_CR0_BITS) | CR0_NE);
    vmx_show_cr0(cpu->cr0);
    write_cr2(cpu->cr2);
    if (cpu->cr4 & CR4_PAE && !(cpu->efer & EFER_LMA) && cpu->cr3 != vmread(GUEST_CR3))
        store_pdptes(cpu->cr3);
    vmwrite(GUEST_CR3, cpu->cr3);
    vmwrite(GUEST_CR4, cpu->cr4 | CR4_VMXE);
    vmwrite(GUEST_IA32_EFER, cpu->efer);
    vmwrite_bit(ENTRY_CONTROLS, ENTRY_IA32E_MODE_GUEST, cpu->efer & EFER_LMA);
    write_dr6(cpu->dr6);
    vmwrite(GUEST_DR7, cpu->dr7);
    vmwrite(GUEST_PENDING_DEBUG, 0);
}
