/* The hypervisor itself: run the guest, do what it stopped for, and run it again. */
#include "assist/loop.h"

#include <contract/upcall.h>
#include <x86/exception.h>
#include <x86/registers.h>

#include "assist/attempt.h"
#include "assist/board/alarms.h"
#include "assist/board/apic.h"
#include "assist/board/board.h"
#include "assist/board/gates.h"
#include "assist/board/interrupts.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "assist/guest.h"
#include "assist/hypercall.h"
#include "assist/identity.h"
#include "assist/report.h"
#include "numbers.h"

#define CPUID_LENGTH 2
#define INVD_LENGTH  2
#define HLT_LENGTH   1

#define SHADOW_PATIENCE (50 * NANOSECONDS_PER_MICROSECOND)

static void access_port(const struct stop *stop)
{
    uint64_t *rax = &guest.cpu.registers[RAX];
    unsigned port = stop->port.number, size = stop->port.size;

    if (!stop->port.is_input)
        ports_write(port, size, *rax & UINT32_MAX >> (sizeof(uint32_t) - size) * BYTE_BITS);
    else if (size == sizeof(uint8_t))
        *rax = (*rax & ~(uint64_t)UINT8_MAX) | (uint8_t)ports_read(port, size);
    else if (size == sizeof(uint16_t))
        *rax = (*rax & ~(uint64_t)UINT16_MAX) | (uint16_t)ports_read(port, size);
    else /* a write to EAX clears the upper half */
        *rax = ports_read(port, size);
    guest_skip_instruction(stop, 0);
}

static void carry_out_instruction(void)
{
    struct exception exception;

    switch (emulate_instruction(guest_load(), &guest_bus, &exception)) {
    case OUTCOME_DONE:
        guest_finish_instruction();
        break;
    case OUTCOME_EXCEPTION:
        vendor->store(&guest.cpu);
        guest_raise(exception.vector, exception.error_code);
        break;
    case OUTCOME_UNSUPPORTED:
        report_stop("the assist cannot carry out this instruction on a stand-in");
    case OUTCOME_FORBIDDEN:
        report_forbidden(forbidden_address);
    }
}

static void access_memory(const struct stop *stop)
{
    unsigned long long address = stop->memory.address;
    enum memory_miss miss = memory_explain(address);
    bool needs_ram = stop->memory.is_fetch || stop->interrupted.kind != EVENT_NONE;

    if (miss == MISS_MENDED)
        return;
    if (needs_ram && miss == MISS_FORBIDDEN)
        report_forbidden(address);
    if (needs_ram)
        report_stop("the payload has its %s at %llXh, which is a device's memory",
                    stop->memory.is_fetch ? "code" : "stack or a system table", address);
    carry_out_instruction();
}

static void switch_guest_task(const struct stop *stop)
{
    struct task_switch request = stop->task;
    struct event event = stop->interrupted;
    struct exception exception;

    request.is_external = event.kind != EVENT_NONE && event.kind != EVENT_INSTRUCTION;
    request.return_rip = guest.cpu.rip + (request.is_external ? 0 : stop->length);
    request.is_fault = event.kind == EVENT_EXCEPTION && event.vector != EXC_DB;
    request.has_error_code = request.is_fault && exception_has_error_code(event.vector);
    request.error_code = event.error_code;

    enum outcome outcome = switch_task(guest_load(), &strict_guest_bus, &request, &exception);
    if (outcome == OUTCOME_FORBIDDEN)
        report_forbidden(forbidden_address);
    vendor->store(&guest.cpu);
    guest.in_shadow = false;
    guest.blocks_nmi =
        event.kind == EVENT_NMI || (guest.blocks_nmi && request.cause != TASK_BY_IRET);
    guest.to_inject = NO_EVENT;
    if (outcome == OUTCOME_DONE)
        return;

    struct event next =
        event_after(event, (struct event){EVENT_EXCEPTION, exception.vector, exception.error_code});
    if (next.kind == EVENT_NONE)
        report_stop("triple fault: %s in the switch to the double fault's task",
                    exception_mnemonic(exception.vector));
    guest_raise(next.vector, next.error_code);
}

static bool has_reason_to_wake(void)
{
    return guest.to_inject.kind != EVENT_NONE || (guest_has_nmi && !guest.blocks_nmi) ||
           (guest.cpu.rflags & FLAG_IF && guest_has_interrupt());
}

/* The host halts in the guest's place, and goes on painting even if the guest never wakes. */
static void halt_guest(void)
{
    guest.in_shadow = false;
    for (alarms_ring(); !has_reason_to_wake(); alarms_ring()) {
        host_takes_interrupts(true);
        exit_counts[COUNT_ALL]++;
    }
}

static void take_exception(struct event exception)
{
    if (exception.vector != EXC_MF) {
        report_note_double_fault();
        guest.to_inject = exception;
    } else if (gates_report_fpu_error()) {
        halt_guest();
    }
}

static void finish_or_fault(const struct stop *stop, bool worked, unsigned opcode_length)
{
    if (worked)
        guest_skip_instruction(stop, opcode_length);
    else
        guest_raise(EXC_GP, 0);
}

static void serve(const struct stop *stop)
{
    switch (stop->cause) {
    case STOP_NOTHING:
        break;
    case STOP_NMI:
        guest_has_nmi = true;
        break;
    case STOP_INTERRUPT:
        host_takes_interrupts(false);
        break;
    case STOP_PORT:
        access_port(stop);
        break;
    case STOP_STRING_PORT:
        carry_out_instruction();
        break;
    case STOP_MEMORY:
        access_memory(stop);
        break;
    case STOP_CPUID:
        (uint32_t) guest.cpu.registers[RAX] == UPCALL_CPUID_LEAF ? hypercall() : identity_cpuid();
        guest_skip_instruction(stop, CPUID_LENGTH);
        break;
    case STOP_READ_MSR:
        finish_or_fault(stop, identity_read_msr(), MSR_INSTRUCTION_LENGTH);
        break;
    case STOP_WRITE_MSR:
        finish_or_fault(stop, identity_write_msr(), MSR_INSTRUCTION_LENGTH);
        break;
    case STOP_XSETBV:
        finish_or_fault(stop, identity_xsetbv(), XSETBV_LENGTH);
        break;
    case STOP_INVD:
        __asm__ volatile("wbinvd"); /* the caches hold the host's data too */
        guest_skip_instruction(stop, INVD_LENGTH);
        break;
    case STOP_HALT:
        guest_skip_instruction(stop, HLT_LENGTH);
        halt_guest();
        break;
    case STOP_TASK_SWITCH:
        switch_guest_task(stop);
        break;
    case STOP_EXCEPTION:
        take_exception(stop->exception);
        break;
    case STOP_REFUSED:
        guest_raise(stop->exception.vector, 0);
        break;
    case STOP_TRIPLE_FAULT:
        report_triple_fault();
    case STOP_INIT:
        board_reset();
    case STOP_UNKNOWN:
        report_stop("the assist does not know %s's exit %llXh", vendor->name,
                    (unsigned long long)stop->code);
    }
}

static __attribute__((cold)) void offer_nmi(bool is_free)
{
    if (is_free && !guest.blocks_nmi) {
        guest_has_nmi = false;
        guest.blocks_nmi = true;
        guest.to_inject = (struct event){EVENT_NMI, EXC_NMI, 0};
    } else if (!guest.blocks_nmi) {
        alarms_stop_guest_within(SHADOW_PATIENCE);
    }
    guest.wants_nmi_window = guest_has_nmi && guest.blocks_nmi;
}

/* What has to be delivered again comes first. */
static void choose_event(void)
{
    bool is_free = guest.to_inject.kind == EVENT_NONE && !guest.in_shadow;

    if (guest_has_nmi)
        offer_nmi(is_free);
    guest.wants_window = guest_has_interrupt();
    if (is_free && guest.wants_window && guest.cpu.rflags & FLAG_IF &&
        guest.to_inject.kind == EVENT_NONE) {
        guest.to_inject = guest_acknowledge();
        guest.wants_window = guest_has_interrupt();
    }
    /* In a shadow QEMU would open the window at once, between MOV SS and MOV SP. */
    if (guest.in_shadow && guest.wants_window) {
        guest.wants_window = false;
        alarms_stop_guest_within(SHADOW_PATIENCE);
    }
}

void loop_run(void)
{
    vendor->trap_exceptions(1 << EXC_DF);
    for (struct stop stop;; serve(&stop)) {
        /* Bochs holds interrupts back for a guest that enters with IF clear. */
        if (!(guest.cpu.rflags & FLAG_IF))
            host_takes_interrupts(false);
        alarms_ring();
        choose_event();
        memory_settle();
        report_note_event();

        uint8_t cr8 = guest.cr8 = guest_apic_cr8();
        vendor->run(&guest, &stop);
        exit_counts[COUNT_ALL]++;
        exit_counts[COUNT_BY_INSTRUCTIONS] += stop.cause > STOP_INTERRUPT;
        if (guest.cr8 != cr8)
            guest_apic_set_cr8(guest.cr8);
        guest.to_inject = stop.interrupted.kind == EVENT_INSTRUCTION ? NO_EVENT : stop.interrupted;
    }
}
