/* Turns VT-x on: the Intel SDM, volume 3, "Virtual Machine Control Structures" and appendix A. */
#include <contract/trampoline.h>
#include <hw/apic.h>
#include <x86/cpu.h>

#include "assist/vmx/vmcs.h"
#include "resident/chips/stopwatch.h"
#include "resident/cpu.h"
#include "text/bytes.h"

#define IA32_FEATURE_CONTROL 0x03a
#define FEATURE_LOCK         (1U << 0)
#define FEATURE_VMXON        (1U << 2) /* outside SMX operation */

#define IA32_VMX_BASIC           0x480
#define BASIC_REVISION           0x7fffffff
#define BASIC_HAS_TRUE_CTLS      (1ULL << 55)
#define IA32_VMX_MISC            0x485
#define MISC_TIMER_SHIFT         0x1f /* it counts with this bit of the time-stamp counter */
#define IA32_VMX_PROCBASED_CTLS2 0x48b
#define IA32_VMX_EPT_VPID_CAP    0x48c
#define IA32_VMX_TRUE_PINBASED   0x48d
#define IA32_VMX_TRUE_PROCBASED  0x48e
#define IA32_VMX_TRUE_EXIT       0x48f
#define IA32_VMX_TRUE_ENTRY      0x490

#define PIN_EXTERNAL_INTERRUPTS (1U << 0)
#define PIN_NMIS                (1U << 3)
#define PIN_VIRTUAL_NMIS        (1U << 5)
#define PRIMARY_HLT             (1U << 7)
#define PRIMARY_MWAIT           (1U << 10)
#define PRIMARY_TPR_SHADOW      (1U << 21)
#define PRIMARY_IO_BITMAPS      (1U << 25)
#define PRIMARY_MSR_BITMAPS     (1U << 28)
#define PRIMARY_MONITOR         (1U << 29)
#define PRIMARY_SECONDARY       (1U << 31)
#define SECONDARY_EPT           (1U << 1)
#define SECONDARY_RDTSCP        (1U << 3)
#define SECONDARY_UNRESTRICTED  (1U << 7) /* real mode, and protected mode without paging */
#define SECONDARY_INVPCID       (1U << 12)
#define SECONDARY_XSAVES        (1U << 20)
#define SECONDARY_USER_WAIT     (1U << 26)
#define EXIT_SAVE_DEBUG         (1U << 2)
#define EXIT_HOST_IS_64_BIT     (1U << 9)
#define EXIT_SWITCH_PAT         (3U << 18)
#define EXIT_SWITCH_EFER        (3U << 20)
#define ENTRY_LOAD_DEBUG        (1U << 2)
#define ENTRY_LOAD_PAT          (1U << 14)
#define ENTRY_LOAD_EFER         (1U << 15)

#define EPT_CAP_4_LEVELS   (1U << 6)
#define EPT_CAP_WRITE_BACK (1U << 14)
#define EPT_CAP_2_MIB      (1U << 16)
#define EPT_CAP_INVEPT     (1U << 20)
#define EPT_CAP_INVEPT_ALL (1U << 26)
#define EPT_CAPS_NEEDED \
    (EPT_CAP_4_LEVELS | EPT_CAP_WRITE_BACK | EPT_CAP_2_MIB | EPT_CAP_INVEPT | EPT_CAP_INVEPT_ALL)
#define EPTP_WRITE_BACK   6
#define EPTP_LEVELS_SHIFT 3
#define INVEPT_ALL        2ULL

#define MILLISECOND 1000ULL /* microseconds */

#define MSRS_PER_RANGE 0x2000
#define HIGH_MSRS      0xc0000000

/* In this order, as the primary controls say whether the secondary ones exist. */
static const struct control {
    enum vmcs_field field;
    uint32_t capabilities; /* an MSR: the bits that must be set, below those that may be */
    uint32_t needed;
    uint32_t wanted; /* without these, instructions that CPUID offers would raise #UD */
} controls[] = {
    {PIN_CONTROLS, IA32_VMX_TRUE_PINBASED, PIN_EXTERNAL_INTERRUPTS | PIN_NMIS | PIN_VIRTUAL_NMIS,
     0},
    {PRIMARY_CONTROLS, IA32_VMX_TRUE_PROCBASED,
     PRIMARY_HLT | PRIMARY_MWAIT | PRIMARY_TPR_SHADOW | PRIMARY_IO_BITMAPS | PRIMARY_MSR_BITMAPS |
         PRIMARY_MONITOR | PRIMARY_SECONDARY,
     0},
    {SECONDARY_CONTROLS, IA32_VMX_PROCBASED_CTLS2, SECONDARY_EPT | SECONDARY_UNRESTRICTED,
     SECONDARY_RDTSCP | SECONDARY_INVPCID | SECONDARY_XSAVES | SECONDARY_USER_WAIT},
    {EXIT_CONTROLS, IA32_VMX_TRUE_EXIT,
     EXIT_SAVE_DEBUG | EXIT_HOST_IS_64_BIT | EXIT_SWITCH_PAT | EXIT_SWITCH_EFER, 0},
    {ENTRY_CONTROLS, IA32_VMX_TRUE_ENTRY, ENTRY_LOAD_DEBUG | ENTRY_LOAD_PAT | ENTRY_LOAD_EFER, 0},
};

static struct memory {
    uint32_t vmxon_region[PAGE_SIZE / sizeof(uint32_t)];
    uint32_t vmcs[PAGE_SIZE / sizeof(uint32_t)];
    uint32_t virtual_apic[PAGE_SIZE / sizeof(uint32_t)];
    uint8_t msr_reads[2][MSRS_PER_RANGE / 8], msr_writes[2][MSRS_PER_RANGE / 8];
} * memory;

volatile uint32_t *vmx_task_priority;
uint32_t vmx_preemption_period;

static bool is_present(void)
{
    return cpuid(CPUID_FEATURES).ecx & CPUID_ECX_VMX;
}

static bool has_what_it_takes(void)
{
    if (!(read_msr(IA32_VMX_BASIC) & BASIC_HAS_TRUE_CTLS))
        return false;
    for (size_t i = 0; i < COUNT_OF(controls); i++)
        if (controls[i].needed & ~(read_msr(controls[i].capabilities) >> 32))
            return false;
    return (read_msr(IA32_VMX_EPT_VPID_CAP) & EPT_CAPS_NEEDED) == EPT_CAPS_NEEDED;
}

static bool is_usable(struct problem *why_not)
{
    if ((read_msr(IA32_FEATURE_CONTROL) & (FEATURE_LOCK | FEATURE_VMXON)) == FEATURE_LOCK)
        return refuse(why_not, "VT-x is off in the firmware's setup");
    return has_what_it_takes() ||
           refuse(why_not, "this processor's VT-x lacks EPT or \"unrestricted guest\"");
}

static bool enter_vmx_operation(void)
{
    uint64_t features = read_msr(IA32_FEATURE_CONTROL);
    uint64_t region = (uintptr_t)memory->vmxon_region, vmcs = (uintptr_t)memory->vmcs;
    bool worked;

    if (!(features & FEATURE_LOCK))
        write_msr(IA32_FEATURE_CONTROL, features | FEATURE_LOCK | FEATURE_VMXON);
    write_cr4(read_cr4() | CR4_VMXE);
    memory->vmxon_region[0] = memory->vmcs[0] = read_msr(IA32_VMX_BASIC) & BASIC_REVISION;
    __asm__ volatile("vmxon %1\n"
                     "jna 1f\n"
                     "vmclear %2\n"
                     "vmptrld %2\n"
                     "1: seta %0"
                     : "=q"(worked)
                     : "m"(region), "m"(vmcs)
                     : "cc", "memory");
    vmx_is_launched = false;
    return worked;
}

/* In VMX operation a processor ignores INIT, which is how some boards reset it. */
static void while_off(void (*work)(void))
{
    uint64_t vmcs = (uintptr_t)memory->vmcs;

    __asm__ volatile("vmclear %0; vmxoff" : : "m"(vmcs) : "cc", "memory");
    write_cr4(read_cr4() & ~CR4_VMXE);
    work();
    enter_vmx_operation();
}

/* What an exit loads. The stack pointer is enter.S's to give. */
static void describe_host(void)
{
    struct table_register gdtr;
    struct cpu_state host = cpu_state_read();

    __asm__ volatile("sgdt %0" : "=m"(gdtr));
    for (unsigned name = ES; name <= GS; name++)
        vmwrite(HOST_ES_SELECTOR + name * VMCS_FIELD_STEP,
                name == CS ? SELECTOR_CODE64 : SELECTOR_DATA32);
    vmwrite(HOST_TR_SELECTOR, SELECTOR_TSS); /* it may not be null, but ring 0 never looks there */
    vmwrite(HOST_GDTR_BASE, gdtr.base);
    vmwrite(HOST_IDTR_BASE, host.idtr.base);
    vmwrite(HOST_CR0, host.cr0);
    vmwrite(HOST_CR3, host.cr3);
    vmwrite(HOST_CR4, host.cr4);
    vmwrite(HOST_IA32_EFER, host.efer);
    vmwrite(HOST_IA32_PAT, read_msr(MSR_PAT));
    vmwrite(HOST_RIP, (uintptr_t)vmx_exit);
}

/* VMCLEAR does not promise zeros. */
static void clear_other_fields(void)
{
    static const uint16_t fields[] = {
        HOST_FS_BASE,          HOST_GS_BASE,
        HOST_TR_BASE,          HOST_SYSENTER_CS,
        HOST_SYSENTER_ESP,     HOST_SYSENTER_EIP,
        GUEST_SYSENTER_CS,     GUEST_SYSENTER_ESP,
        GUEST_SYSENTER_EIP,    GUEST_IA32_DEBUGCTL,
        GUEST_ACTIVITY_STATE,  GUEST_INTERRUPTIBILITY,
        PAGE_FAULT_ERROR_MASK, PAGE_FAULT_ERROR_MATCH,
        CR3_TARGET_COUNT,      EXIT_MSR_STORE_COUNT,
        EXIT_MSR_LOAD_COUNT,   ENTRY_MSR_LOAD_COUNT,
        TPR_THRESHOLD,         CR4_READ_SHADOW,
        XSS_EXITING_BITMAP,    ENTRY_INTERRUPTION_INFO,
    };

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        vmwrite(fields[i], 0);
}

static uint32_t preemption_period(void)
{
    if (!(read_msr(IA32_VMX_TRUE_PINBASED) >> 32 & PIN_PREEMPTION_TIMER) ||
        !(read_msr(IA32_VMX_TRUE_EXIT) >> 32 & EXIT_SAVE_PREEMPTION_TIMER))
        return 0;
    return (MILLISECOND << 32) / stopwatch_cycle_time() >>
           (read_msr(IA32_VMX_MISC) & MISC_TIMER_SHIFT);
}

static bool start(const struct controls *given)
{
    memory = given->vendors_own;
    if (!enter_vmx_operation())
        return false;
    clear_other_fields();
    describe_host();
    for (const struct control *each = controls; each < controls + COUNT_OF(controls); each++) {
        uint64_t allowed = read_msr(each->capabilities);

        vmwrite(each->field, ((uint32_t)allowed | each->needed | each->wanted) & allowed >> 32);
    }
    vmwrite(IO_BITMAP_A, (uintptr_t)given->port_bitmap);
    vmwrite(IO_BITMAP_B, (uintptr_t)given->port_bitmap + PAGE_SIZE);
    vmwrite(MSR_BITMAPS, (uintptr_t)memory->msr_reads);
    vmwrite(VIRTUAL_APIC_ADDRESS, (uintptr_t)memory->virtual_apic);
    vmwrite(EPT_POINTER,
            given->nested_root | (given->nested_levels - 1) << EPTP_LEVELS_SHIFT | EPTP_WRITE_BACK);
    vmwrite(VMCS_LINK_POINTER, UINT64_MAX);
    vmwrite(GUEST_IA32_PAT, PAT_AFTER_RESET);
    /* The guest reads shadows of these bits, and stops to change one. */
    vmwrite(CR0_GUEST_HOST_MASK, HOSTS_CR0_BITS);
    vmwrite(CR4_GUEST_HOST_MASK, CR4_VMXE);
    vmwrite(PREEMPTION_TIMER_VALUE, vmx_preemption_period = preemption_period());
    vmx_task_priority = &memory->virtual_apic[APIC_TASK_PRIORITY / sizeof(uint32_t)];
    return true;
}

/* An MSR outside the two ranges always stops the guest. */
static void trap_msr(uint32_t msr, bool reads_too)
{
    bool is_high = msr >= HIGH_MSRS;
    uint32_t bit = is_high ? msr - HIGH_MSRS : msr;

    if (bit >= MSRS_PER_RANGE)
        return;
    memory->msr_writes[is_high][bit / 8] |= 1 << bit % 8;
    memory->msr_reads[is_high][bit / 8] |= reads_too << bit % 8;
}

static void forget_translations(void)
{
    static const uint64_t descriptor[2];

    __asm__ volatile("invept %0, %1" : : "m"(descriptor), "r"(INVEPT_ALL) : "cc", "memory");
}

const struct vendor vmx_vendor = {
    .name = "VT-x",
    .is_present = is_present,
    .is_usable = is_usable,
    .memory_size = sizeof(*memory),
    .has_own_paging = true,
    .start = start,
    .while_off = while_off,
    .trap_msr = trap_msr,
    .trap_exceptions = vmx_trap_exceptions,
    .forget_translations = forget_translations,
    .run = vmx_run,
    .load = vmx_load,
    .store = vmx_store,
};
