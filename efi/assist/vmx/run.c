/* One run of the guest, and why it ended: the Intel SDM, volume 3, "VM Exits" and appendix C. */
#include <x86/cpu.h>
#include <x86/exception.h>

#include "assist/vmx/vmcs.h"

enum exit_reason {
    REASON_EXCEPTION = 0,
    REASON_EXTERNAL_INTERRUPT = 1,
    REASON_TRIPLE_FAULT = 2,
    REASON_INIT = 3,
    REASON_INTERRUPT_WINDOW = 7,
    REASON_NMI_WINDOW = 8,
    REASON_TASK_SWITCH = 9,
    REASON_CPUID = 10,
    REASON_GETSEC = 11,
    REASON_HLT = 12,
    REASON_INVD = 13,
    REASON_VMCALL = 18, /* the other VMX instructions follow */
    REASON_VMXON = 27,
    REASON_CONTROL_REGISTER = 28,
    REASON_IO = 30,
    REASON_RDMSR = 31,
    REASON_WRMSR = 32,
    REASON_MWAIT = 36,
    REASON_MONITOR = 39,
    REASON_EPT_VIOLATION = 48,
    REASON_INVEPT = 50,
    REASON_PREEMPTION_TIMER = 52,
    REASON_INVVPID = 53,
    REASON_XSETBV = 55,
};

/* The interruption-information format */
#define INFO_TYPE_SHIFT 8
#define INFO_TYPE_MASK  7
#define INFO_ERROR_CODE (1U << 11)
#define INFO_VALID      (1U << 31)

enum interruption_type {
    TYPE_EXTERNAL = 0,
    TYPE_NMI = 2,
    TYPE_HARDWARE_EXCEPTION = 3,
};

/* GUEST_INTERRUPTIBILITY */
#define BLOCKING_BY_STI    0x1
#define BLOCKING_BY_MOV_SS 0x2
#define BLOCKING_BY_NMI    0x8
#define SHADOWS            (BLOCKING_BY_STI | BLOCKING_BY_MOV_SS)

/* EXIT_QUALIFICATION */
#define IO_SIZE_LESS_1    0x07
#define IO_INPUT          0x08
#define IO_STRING         0x10
#define IO_PORT_SHIFT     16
#define CR_NUMBER         0x0f
#define CR_REGISTER_SHIFT 8
#define EPT_FETCH         0x04
#define TASK_SOURCE_SHIFT 30

bool vmx_is_launched;

static void inject(struct event event)
{
    static const uint8_t types[] = {[EVENT_INTERRUPT] = TYPE_EXTERNAL,
                                    [EVENT_NMI] = TYPE_NMI,
                                    [EVENT_EXCEPTION] = TYPE_HARDWARE_EXCEPTION};
    uint32_t info = INFO_VALID | types[event.kind] << INFO_TYPE_SHIFT | event.vector;

    if (event.kind == EVENT_EXCEPTION && exception_has_error_code(event.vector) &&
        vmread(GUEST_CR0) & CR0_PE) {
        info |= INFO_ERROR_CODE;
        vmwrite(ENTRY_ERROR_CODE, event.error_code);
    }
    vmwrite(ENTRY_INTERRUPTION_INFO, info);
}

/* An exit does this by itself, but an entry that fails does not. */
static void forget_injection(void)
{
    vmwrite(ENTRY_INTERRUPTION_INFO, 0);
}

static struct event event_in(enum vmcs_field field)
{
    uint32_t info = vmread(field);
    unsigned type = info >> INFO_TYPE_SHIFT & INFO_TYPE_MASK;
    struct event event = {EVENT_INSTRUCTION, info, 0};

    if (info & INFO_ERROR_CODE)
        event.error_code = vmread(field + VMCS_FIELD_STEP);
    if (type == TYPE_EXTERNAL)
        event.kind = EVENT_INTERRUPT;
    else if (type == TYPE_NMI)
        event.kind = EVENT_NMI;
    else if (type == TYPE_HARDWARE_EXCEPTION)
        event.kind = EVENT_EXCEPTION;
    return event;
}

static enum stop_cause port_access(struct stop *stop)
{
    uint64_t how = vmread(EXIT_QUALIFICATION);

    stop->port.number = how >> IO_PORT_SHIFT;
    stop->port.size = (how & IO_SIZE_LESS_1) + 1;
    stop->port.is_input = how & IO_INPUT;
    return how & IO_STRING ? STOP_STRING_PORT : STOP_PORT;
}

static enum stop_cause refuse_with(struct stop *stop, uint8_t vector)
{
    stop->exception = (struct event){EVENT_EXCEPTION, vector, 0};
    return STOP_REFUSED;
}

/*
 * The guest changes one of HOSTS_CR0_BITS, or sets CR4.VMXE. Once the shadow agrees, the same
 * instruction no longer stops, and the processor does the rest of it.
 */
static enum stop_cause control_register_write(const struct processor *cpu, struct stop *stop)
{
    uint64_t how = vmread(EXIT_QUALIFICATION);
    uint64_t value = cpu->registers[(how >> CR_REGISTER_SHIFT) % GENERAL_REGISTERS];

    if (how & CR_NUMBER || (value & (CR0_CD | CR0_NW)) == CR0_NW)
        return refuse_with(stop, EXC_GP);
    vmx_show_cr0(value);
    return STOP_NOTHING;
}

static enum stop_cause rarer_cause(uint64_t reason, const struct processor *cpu, struct stop *stop)
{
    switch (reason) {
    case REASON_INTERRUPT_WINDOW:
    case REASON_NMI_WINDOW:
        return STOP_NOTHING;
    case REASON_PREEMPTION_TIMER:
        vmwrite(PREEMPTION_TIMER_VALUE, vmx_preemption_period);
        return STOP_INTERRUPT;
    case REASON_EXTERNAL_INTERRUPT:
        return STOP_INTERRUPT;
    case REASON_EPT_VIOLATION:
        stop->memory.address = vmread(GUEST_PHYSICAL_ADDRESS);
        stop->memory.is_fetch = vmread(EXIT_QUALIFICATION) & EPT_FETCH;
        return STOP_MEMORY;
    case REASON_CPUID:
        return STOP_CPUID;
    case REASON_RDMSR:
        return STOP_READ_MSR;
    case REASON_WRMSR:
        return STOP_WRITE_MSR;
    case REASON_HLT:
        return STOP_HALT;
    case REASON_INVD:
        return STOP_INVD;
    case REASON_XSETBV:
        return STOP_XSETBV;
    case REASON_CONTROL_REGISTER:
        return control_register_write(cpu, stop);
    case REASON_TASK_SWITCH:
        stop->task = (struct task_switch){.selector = vmread(EXIT_QUALIFICATION),
                                          .cause = (uint32_t)vmread(EXIT_QUALIFICATION) >>
                                                   TASK_SOURCE_SHIFT};
        return STOP_TASK_SWITCH;
    case REASON_EXCEPTION:
        stop->exception = event_in(EXIT_INTERRUPTION_INFO);
        if (stop->exception.vector == EXC_PF)
            write_cr2(vmread(EXIT_QUALIFICATION));
        return stop->exception.kind == EVENT_NMI ? STOP_NMI : STOP_EXCEPTION;
    case REASON_TRIPLE_FAULT:
        return STOP_TRIPLE_FAULT;
    case REASON_INIT:
        return STOP_INIT;
    case REASON_VMCALL ... REASON_VMXON:
    case REASON_GETSEC:
    case REASON_MWAIT:
    case REASON_MONITOR:
    case REASON_INVEPT:
    case REASON_INVVPID:
        return refuse_with(stop, EXC_UD);
    default:
        stop->code = reason;
        return STOP_UNKNOWN;
    }
}

static void stop_at_windows(const struct guest *guest)
{
    static uint32_t on;
    uint32_t wanted = (guest->wants_window ? PRIMARY_INTERRUPT_WINDOW : 0) |
                      (guest->wants_nmi_window ? PRIMARY_NMI_WINDOW : 0);

    if (wanted != on)
        vmwrite(PRIMARY_CONTROLS, (vmread(PRIMARY_CONTROLS) & ~on) | wanted);
    on = wanted;
}

/* The guest's IF has no say in exits, but Bochs lets it have one if it is clear at the entry. */
static void use_preemption_timer(bool is_wanted)
{
    static bool is_on;

    if (is_wanted == is_on || !vmx_preemption_period)
        return;
    is_on = is_wanted;
    vmwrite_bit(PIN_CONTROLS, PIN_PREEMPTION_TIMER, is_on);
    vmwrite_bit(EXIT_CONTROLS, EXIT_SAVE_PREEMPTION_TIMER, is_on);
}

void vmx_run(struct guest *guest, struct stop *stop)
{
    struct processor *cpu = &guest->cpu;

    vmwrite(GUEST_RSP, cpu->registers[RSP]);
    vmwrite(GUEST_RIP, cpu->rip);
    vmwrite(GUEST_RFLAGS, cpu->rflags);
    /* An NMI blocks the next as it is injected, and would be refused if that were so before. */
    vmwrite(GUEST_INTERRUPTIBILITY,
            (guest->in_shadow ? vmread(GUEST_INTERRUPTIBILITY) & SHADOWS : 0) |
                (guest->blocks_nmi && guest->to_inject.kind != EVENT_NMI ? BLOCKING_BY_NMI : 0));
    stop_at_windows(guest);
    use_preemption_timer(!(cpu->rflags & FLAG_IF));
    if (guest->to_inject.kind != EVENT_NONE)
        inject(guest->to_inject);
    *vmx_task_priority = guest->cr8 << CR8_SHIFT;

    if (!vmx_enter(cpu->registers, vmx_is_launched)) {
        forget_injection();
        *stop = (struct stop){STOP_UNKNOWN, .code = vmread(VM_INSTRUCTION_ERROR) << 32};
        return;
    }

    uint32_t blocking = vmread(GUEST_INTERRUPTIBILITY);
    cpu->registers[RSP] = vmread(GUEST_RSP);
    cpu->rip = vmread(GUEST_RIP);
    cpu->rflags = vmread(GUEST_RFLAGS);
    guest->in_shadow = blocking & SHADOWS;
    guest->blocks_nmi = blocking & BLOCKING_BY_NMI;
    guest->cr8 = *vmx_task_priority >> CR8_SHIFT;
    stop->interrupted =
        vmread(IDT_VECTORING_INFO) & INFO_VALID ? event_in(IDT_VECTORING_INFO) : NO_EVENT;
    stop->length = vmread(EXIT_INSTRUCTION_LENGTH);

    uint64_t reason = vmread(EXIT_REASON);
    stop->cause = reason == REASON_IO ? port_access(stop) : rarer_cause(reason, cpu, stop);
    /* An entry that fails on the guest's state looks like an exit, and launches nothing. */
    if (stop->cause == STOP_UNKNOWN)
        forget_injection();
    else
        vmx_is_launched = true;
}
