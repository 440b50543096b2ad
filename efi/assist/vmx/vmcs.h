/* The virtual-machine control structure. Its fields are those of the Intel SDM, volume 3, appendix
 * B. */
#pragma once

#include <x86/registers.h>

#include "assist/vendor.h"

enum vmcs_field {
    /* Each group of segment fields is in the order of enum segment_register, two apart. */
    GUEST_ES_SELECTOR = 0x0800,
    GUEST_ES_LIMIT = 0x4800,
    GUEST_ES_ACCESS_RIGHTS = 0x4814,
    GUEST_ES_BASE = 0x6806,
    HOST_ES_SELECTOR = 0x0c00,
    HOST_TR_SELECTOR = 0x0c0c,

    IO_BITMAP_A = 0x2000,
    IO_BITMAP_B = 0x2002,
    MSR_BITMAPS = 0x2004,
    VIRTUAL_APIC_ADDRESS = 0x2012,
    EPT_POINTER = 0x201a,
    XSS_EXITING_BITMAP = 0x202c,
    GUEST_PHYSICAL_ADDRESS = 0x2400,
    VMCS_LINK_POINTER = 0x2800,
    GUEST_IA32_DEBUGCTL = 0x2802,
    GUEST_IA32_PAT = 0x2804,
    GUEST_IA32_EFER = 0x2806,
    GUEST_PDPTE0 = 0x280a,
    HOST_IA32_PAT = 0x2c00,
    HOST_IA32_EFER = 0x2c02,

    PIN_CONTROLS = 0x4000,
    PRIMARY_CONTROLS = 0x4002,
    EXCEPTION_BITMAP = 0x4004,
    PAGE_FAULT_ERROR_MASK = 0x4006,
    PAGE_FAULT_ERROR_MATCH = 0x4008,
    CR3_TARGET_COUNT = 0x400a,
    EXIT_CONTROLS = 0x400c,
    EXIT_MSR_STORE_COUNT = 0x400e,
    EXIT_MSR_LOAD_COUNT = 0x4010,
    ENTRY_CONTROLS = 0x4012,
    ENTRY_MSR_LOAD_COUNT = 0x4014,
    ENTRY_INTERRUPTION_INFO = 0x4016,
    ENTRY_ERROR_CODE = 0x4018,
    TPR_THRESHOLD = 0x401c,
    SECONDARY_CONTROLS = 0x401e,
    VM_INSTRUCTION_ERROR = 0x4400,
    EXIT_REASON = 0x4402,
    EXIT_INTERRUPTION_INFO = 0x4404, /* its error code is the next field */
    IDT_VECTORING_INFO = 0x4408,     /* likewise */
    EXIT_INSTRUCTION_LENGTH = 0x440c,
    GUEST_GDTR_LIMIT = 0x4810,
    GUEST_IDTR_LIMIT = 0x4812,
    GUEST_INTERRUPTIBILITY = 0x4824,
    GUEST_ACTIVITY_STATE = 0x4826,
    GUEST_SYSENTER_CS = 0x482a,
    PREEMPTION_TIMER_VALUE = 0x482e,
    HOST_SYSENTER_CS = 0x4c00,

    CR0_GUEST_HOST_MASK = 0x6000,
    CR4_GUEST_HOST_MASK = 0x6002,
    CR0_READ_SHADOW = 0x6004,
    CR4_READ_SHADOW = 0x6006,
    EXIT_QUALIFICATION = 0x6400,
    GUEST_CR0 = 0x6800,
    GUEST_CR3 = 0x6802,
    GUEST_CR4 = 0x6804,
    GUEST_GDTR_BASE = 0x6816,
    GUEST_IDTR_BASE = 0x6818,
    GUEST_DR7 = 0x681a,
    GUEST_RSP = 0x681c,
    GUEST_RIP = 0x681e,
    GUEST_RFLAGS = 0x6820,
    GUEST_PENDING_DEBUG = 0x6822,
    GUEST_SYSENTER_ESP = 0x6824,
    GUEST_SYSENTER_EIP = 0x6826,
    HOST_CR0 = 0x6c00,
    HOST_CR3 = 0x6c02,
    HOST_CR4 = 0x6c04,
    HOST_FS_BASE = 0x6c06,
    HOST_GS_BASE = 0x6c08,
    HOST_TR_BASE = 0x6c0a,
    HOST_GDTR_BASE = 0x6c0c,
    HOST_IDTR_BASE = 0x6c0e,
    HOST_SYSENTER_ESP = 0x6c10,
    HOST_SYSENTER_EIP = 0x6c12,
    HOST_RIP = 0x6c16,
};

#define VMCS_FIELD_STEP 2

#define PIN_PREEMPTION_TIMER       (1U << 6)
#define EXIT_SAVE_PREEMPTION_TIMER (1U << 22)
#define PRIMARY_INTERRUPT_WINDOW   (1U << 2)
#define PRIMARY_NMI_WINDOW         (1U << 22)
#define ENTRY_IA32E_MODE_GUEST     (1U << 9)

/* VT-x needs the first set. No exit switches the other two, so they would slow the host down. */
#define HOSTS_CR0_BITS (CR0_NE | CR0_CD | CR0_NW)

static inline uint64_t vmread(uint64_t field)
{
    uint64_t value;

    __asm__ volatile("vmread %1, %0" : "=r"(value) : "r"(field) : "cc");
    return value;
}

static inline void vmwrite(uint64_t field, uint64_t value)
{
    __asm__ volatile("vmwrite %0, %1" : : "r"(value), "r"(field) : "cc");
}

static inline void vmwrite_bit(uint64_t field, uint64_t bit, bool on)
{
    vmwrite(field, (vmread(field) & ~bit) | (on ? bit : 0));
}

/* VTPR, in the virtual-APIC page. MOV to and from CR8 go there. */
extern volatile uint32_t *vmx_task_priority;

/* A millisecond of the preemption timer, or 0 if there is none. */
extern uint32_t vmx_preemption_period;

extern bool vmx_is_launched;

/* enter.S. Returns false if the processor refused the controls or the host's state. */
bool vmx_enter(uint64_t registers[GENERAL_REGISTERS], bool is_launched);
extern const char vmx_exit[];

void vmx_run(struct guest *guest, struct stop *stop);
void vmx_load(struct processor *cpu);
void vmx_store(const struct processor *cpu);
void vmx_trap_exceptions(uint32_t vectors);

/* What the guest is to read in HOSTS_CR0_BITS. */
void vmx_show_cr0(uint64_t cr0);
