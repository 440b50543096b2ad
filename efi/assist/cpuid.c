/* What CPUID tells the guest. */
#include <hw/apic.h>
#include <x86/cpu.h>
#include <x86/descriptor.h>

#include "assist/board/apic.h"
#include "assist/guest.h"
#include "assist/identity.h"
#include "resident/chips/cpu_kind.h"

#define CPUID_CACHES         0x04
#define CPUID_TOPOLOGY       0x0b
#define CPUID_TOPOLOGY_V2    0x1f
#define CPUID_HYPERVISOR_END 0x50000000
#define CPUID_EXT_SIZES      0x80000008
#define CPUID_EXT_CACHES     0x8000001d
#define CPUID_EXT_IDS        0x8000001e

#define CPUID_ECX_MONITOR      (1U << 3)
#define CPUID_ECX_SMX          (1U << 6)
#define CPUID_ECX_TSC_DEADLINE (1U << 24)
#define CPUID_ECX_OSXSAVE      (1U << 27)
#define CPUID_7_ECX_OSPKE      (1U << 4)
#define CPUID_EXT_ECX_EXTAPIC  (1U << 3)
#define CPUID_EXT_ECX_MONITORX (1U << 29)
#define CR4_PKE                (1U << 22)
#define CPUID_EXT_EDX_SYSCALL  (1U << 11)

/* Counts of processors. The last three are one less. */
#define FEATURES_EBX_THREADS 0x00ff0000
#define TOPOLOGY_EBX_THREADS 0x0000ffff
#define CACHES_EAX_SHARERS   0xffffc000
#define SIZES_ECX_THREADS    0x000000ff
#define IDS_EBX_THREADS      0x0000ff00

static bool is_alone, is_intel;
static uint32_t last_leaf, last_extended_leaf;

void cpuid_start(const struct description *description)
{
    is_alone = description->hides_other_cpus;
    is_intel = cpuid(CPUID_VENDOR).ebx == INTEL_NAME_START;
    last_leaf = cpuid(CPUID_VENDOR).eax;
    last_extended_leaf = cpuid(CPUID_EXTENDED).eax;
}

static void put_bit(uint32_t *bits, uint32_t bit, bool on)
{
    *bits = (*bits & ~bit) | (on ? bit : 0);
}

static bool is_in_64_bit_mode(const struct processor *cpu)
{
    return cpu->efer & EFER_LMA && cpu->segments[CS].rights & DESCRIPTOR_LONG;
}

/* It denies what the host uses or has no model of. Bits that mirror a state are the guest's. */
static void correct_features(uint32_t leaf, uint32_t subleaf, struct cpuid *id)
{
    if (leaf == CPUID_FEATURES) {
        id->ecx &= ~(CPUID_ECX_VMX | CPUID_ECX_SMX | CPUID_ECX_MONITOR | CPUID_ECX_X2APIC |
                     CPUID_ECX_TSC_DEADLINE | CPUID_ECX_HYPERVISOR);
        put_bit(&id->ecx, CPUID_ECX_OSXSAVE, guest_load()->cr4 & CR4_OSXSAVE);
        put_bit(&id->edx, CPUID_EDX_APIC, guest_apic_base() & APIC_BASE_ENABLED);
    } else if (leaf == CPUID_MORE_FLAGS && !subleaf) {
        put_bit(&id->ecx, CPUID_7_ECX_OSPKE, guest_load()->cr4 & CR4_PKE);
    } else if (leaf == CPUID_EXT_FEATURES) {
        id->ecx &= ~(CPUID_EXT_ECX_SVM | CPUID_EXT_ECX_EXTAPIC | CPUID_EXT_ECX_MONITORX);
        if (is_intel && !is_in_64_bit_mode(guest_load()))
            id->edx &= ~CPUID_EXT_EDX_SYSCALL;
    }
}

static void count_at_most_one(uint32_t *bits, uint32_t field)
{
    if (*bits & field)
        *bits = (*bits & ~field) | (field & -field);
}

static void show_one_processor(uint32_t leaf, struct cpuid *id)
{
    if (leaf == CPUID_FEATURES)
        count_at_most_one(&id->ebx, FEATURES_EBX_THREADS);
    else if (leaf == CPUID_TOPOLOGY || leaf == CPUID_TOPOLOGY_V2)
        count_at_most_one(&id->ebx, TOPOLOGY_EBX_THREADS);
    else if (leaf == CPUID_CACHES || leaf == CPUID_EXT_CACHES)
        id->eax &= ~CACHES_EAX_SHARERS;
    else if (leaf == CPUID_EXT_SIZES)
        id->ecx &= ~SIZES_ECX_THREADS;
    else if (leaf == CPUID_EXT_IDS)
        id->ebx &= ~IDS_EBX_THREADS;
}

void identity_cpuid(void)
{
    uint64_t *registers = guest.cpu.registers;
    uint32_t leaf = registers[RAX], subleaf = registers[RCX];
    /* The guest's calls to a hypervisor around us would end here, in #UD. */
    bool is_hypervisors = leaf >= CPUID_HYPERVISOR_NAME && leaf < CPUID_HYPERVISOR_END;
    struct cpuid id = is_hypervisors ? (struct cpuid){0} : cpuid_subleaf(leaf, subleaf);

    if (leaf <= (leaf < CPUID_EXTENDED ? last_leaf : last_extended_leaf)) {
        correct_features(leaf, subleaf, &id);
        if (is_alone)
            show_one_processor(leaf, &id);
    }
    registers[RAX] = id.eax;
    registers[RBX] = id.ebx;
    registers[RCX] = id.ecx;
    registers[RDX] = id.edx;
}
