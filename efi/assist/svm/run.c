/* One run of the guest, and why it ended. */
#include <x86/cpu.h>
#include <x86/exception.h>

#include "assist/svm/vmcb.h"

/* EVENTINJ and EXITINTINFO */
#define EVENT_TYPE_SHIFT  8
#define EVENT_TYPE_MASK   7
#define EVENT_EV          (1U << 11)
#define EVENT_V           (1U << 31)
#define EVENT_ERROR_SHIFT 32

enum event_type {
    TYPE_INTR = 0,
    TYPE_NMI = 2,
    TYPE_EXCEPTION = 3,
};

/* EXITINFO1 */
#define IOIO_TYPE_IN    0x01
#define IOIO_STR        0x04
#define IOIO_SIZE_SHIFT 4 /* SZ8, SZ16 and SZ32 read as 1, 2 and 4 */
#define IOIO_SIZE_MASK  7
#define IOIO_PORT_SHIFT 16
#define MSR_WAS_WRITTEN 1
#define NPF_FETCH       0x10

#define MOST_RUNS_IN_SHADOW 32

static uint64_t encode(struct event event)
{
    static const uint8_t types[] = {
        [EVENT_INTERRUPT] = TYPE_INTR, [EVENT_NMI] = TYPE_NMI, [EVENT_EXCEPTION] = TYPE_EXCEPTION};

    uint64_t bits = EVENT_V | types[event.kind] << EVENT_TYPE_SHIFT | event.vector;
    if (event.kind == EVENT_EXCEPTION && exception_has_error_code(event.vector) &&
        vmcb->cr0 & CR0_PE)
        bits |= EVENT_EV | (uint64_t)event.error_code << EVENT_ERROR_SHIFT;
    return bits;
}

static struct event decode(uint64_t bits)
{
    struct event event = {EVENT_INSTRUCTION, bits, bits >> EVENT_ERROR_SHIFT};
    unsigned type = bits >> EVENT_TYPE_SHIFT & EVENT_TYPE_MASK;

    if (type == TYPE_INTR)
        event.kind = EVENT_INTERRUPT;
    else if (type == TYPE_NMI)
        event.kind = EVENT_NMI;
    else if (type == TYPE_EXCEPTION && event.vector != EXC_BP && event.vector != EXC_OF)
        event.kind = EVENT_EXCEPTION;
    return event;
}

static enum stop_cause port_access(struct stop *stop)
{
    uint64_t how = vmcb->exit_info1;

    stop->port.number = how >> IOIO_PORT_SHIFT;
    stop->port.size = how >> IOIO_SIZE_SHIFT & IOIO_SIZE_MASK;
    stop->port.is_input = how & IOIO_TYPE_IN;
    stop->length = vmcb->exit_info2 - vmcb->rip;
    return how & IOIO_STR ? STOP_STRING_PORT : STOP_PORT;
}

static enum stop_cause rarer_cause(struct stop *stop)
{
    switch (vmcb->exit_code) {
    case VMEXIT_NMI: /* the host has taken it since */
    case VMEXIT_VINTR:
        return STOP_NOTHING;
    case VMEXIT_INTR:
        return STOP_INTERRUPT;
    case VMEXIT_NPF:
        stop->memory.address = vmcb->exit_info2;
        stop->memory.is_fetch = vmcb->exit_info1 & NPF_FETCH;
        return STOP_MEMORY;
    case VMEXIT_CPUID:
        return STOP_CPUID;
    case VMEXIT_MSR:
        return vmcb->exit_info1 & MSR_WAS_WRITTEN ? STOP_WRITE_MSR : STOP_READ_MSR;
    case VMEXIT_HLT:
        return STOP_HALT;
    case VMEXIT_INVD:
        return STOP_INVD;
    case VMEXIT_SHUTDOWN:
        return STOP_TRIPLE_FAULT;
    case VMEXIT_EXCP ... VMEXIT_EXCP + EXCEPTION_COUNT - 1:
        stop->exception =
            (struct event){EVENT_EXCEPTION, vmcb->exit_code - VMEXIT_EXCP, vmcb->exit_info1};
        if (stop->exception.vector == EXC_PF)
            vmcb->cr2 = vmcb->exit_info2;
        return STOP_EXCEPTION;
    case VMEXIT_INVLPGA:
    case VMEXIT_VMRUN ... VMEXIT_SKINIT:
    case VMEXIT_MONITOR:
    case VMEXIT_MWAIT:
        stop->exception = (struct event){EVENT_EXCEPTION, EXC_UD, 0};
        return STOP_REFUSED;
    default:
        stop->code = vmcb->exit_code;
        return STOP_UNKNOWN;
    }
}

/*
 * QEMU forgets the shadow at an entry, so a guest that has not moved is taken to be in it still.
 * Not for ever: it may be an instruction that jumps to itself.
 */
static bool may_have_lost_shadow(const struct guest *guest)
{
    static unsigned times;

    if (guest->in_shadow && guest->cpu.rip == vmcb->rip)
        return ++times < MOST_RUNS_IN_SHADOW;
    times = 0;
    return false;
}

void svm_run(struct guest *guest, struct stop *stop)
{
    struct processor *cpu = &guest->cpu;

    vmcb->rax = cpu->registers[RAX];
    vmcb->rsp = cpu->registers[RSP];
    vmcb->rip = cpu->rip;
    vmcb->rflags = cpu->rflags;
    vmcb->interrupt_state = guest->in_shadow ? INTERRUPT_SHADOW : 0;
    vmcb->event_inj = guest->to_inject.kind == EVENT_NONE ? 0 : encode(guest->to_inject);
    /* The window is a virtual interrupt that stops the guest in place of arriving. */
    vmcb->virtual_interrupt =
        V_INTR_MASKING | guest->cr8 | (guest->wants_window ? V_IRQ | V_INTR_PRIO | V_IGN_TPR : 0);
    if (guest->blocks_nmi)
        svm_watch_iret(guest);

    svm_enter(cpu->registers, vmcb);

    /* From this state, QEMU comes back to the host with paging off. */
    if (vmcb->efer & EFER_LME && !(vmcb->cr4 & CR4_PAE))
        write_cr0(read_cr0() | CR0_PG);
    vmcb->tlb_control = 0;

    bool was_for_iret = guest->blocks_nmi && svm_follow_iret(guest);
    cpu->registers[RAX] = vmcb->rax;
    cpu->registers[RSP] = vmcb->rsp;
    guest->in_shadow = vmcb->interrupt_state & INTERRUPT_SHADOW || may_have_lost_shadow(guest);
    cpu->rip = vmcb->rip;
    cpu->rflags = vmcb->rflags;
    guest->cr8 = vmcb->virtual_interrupt & V_TPR;
    stop->interrupted = vmcb->exit_int_info & EVENT_V ? decode(vmcb->exit_int_info) : NO_EVENT;
    stop->length = svm_tells_next_rip && vmcb->next_rip ? vmcb->next_rip - vmcb->rip : 0;
    if (vmcb->exit_code == VMEXIT_IOIO)
        stop->cause = port_access(stop);
    else
        stop->cause = was_for_iret ? STOP_NOTHING : rarer_cause(stop);
}
