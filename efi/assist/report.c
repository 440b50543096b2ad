#include "assist/report.h"

#include <downshift/extension.h>
#include <x86/exception.h>
#include <x86/registers.h>

#include "assist/board/alarms.h"
#include "assist/board/interrupts.h"
#include "assist/guest.h"
#include "handoff/handoff.h"
#include "text/bytes.h"

#define TEXT_ROOM       1600
#define LONGEST_CHAIN   6
#define MOST_RUNS       64
#define REPLAY_PATIENCE (100 * NANOSECONDS_PER_MILLISECOND)

static char text[TEXT_ROOM];
static size_t length;

/* The last event that the host injected, and the last double fault. */
static struct event injected;
static uint64_t injected_at;
static struct processor at_double_fault;
static bool has_double_fault;

static PRINTF_LIKE(1) void add(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    length += format_list(text + length, sizeof(text) - length, format, arguments);
    va_end(arguments);
}

static int digits(const struct processor *cpu)
{
    return cpu->efer & EFER_LMA ? 16 : 8;
}

static void add_value(const char *name, uint64_t value, const struct processor *cpu)
{
    add(digits(cpu) == 8 ? " %s=%08llX" : " %s=%016llX", name, (unsigned long long)value);
}

static const char *mode_name(const struct processor *cpu)
{
    if (cpu->efer & EFER_LMA)
        return "long";
    if (cpu->rflags & FLAG_VM)
        return "virtual-8086";
    return cpu->cr0 & CR0_PE ? "protected" : "real";
}

static void add_state(struct processor *cpu)
{
    static const char general[][3] = {"AX", "CX", "DX", "BX", "SP", "BP", "SI", "DI"};
    static const char segments[][5] = {"ES", "CS", "SS", "DS", "FS", "GS", "LDTR", "TR"};
    uint8_t bytes[LONGEST_INSTRUCTION];
    size_t count = fetch_bytes(cpu, &strict_guest_bus, bytes), per_line = digits(cpu) == 8 ? 4 : 3;

    add(" at %04X:%08llX, in %s mode\n  bytes:", cpu->segments[CS].selector,
        (unsigned long long)cpu->rip, mode_name(cpu));
    for (size_t i = 0; i < count; i++)
        add(" %02X", bytes[i]);
    for (size_t i = 0; i < COUNT_OF(general); i++) {
        char name[] = {digits(cpu) == 8 ? 'E' : 'R', general[i][0], general[i][1], '\0'};

        add(i % per_line ? "" : "\n ");
        add_value(name, cpu->registers[i], cpu);
    }
    add("\n ");
    for (size_t i = 0; i < COUNT_OF(segments); i++)
        add(" %s=%04X", segments[i], cpu->segments[i].selector);
    add("\n  EFLAGS=%08X CR0=%08X CR4=%08X\n ", (uint32_t)cpu->rflags, (uint32_t)cpu->cr0,
        (uint32_t)cpu->cr4);
    add_value("CR2", cpu->cr2, cpu);
    add_value("CR3", cpu->cr3, cpu);
    add("\n ");
    add_value("GDT", cpu->gdtr.base, cpu);
    add("+%04X", cpu->gdtr.limit);
    add_value("IDT", cpu->idtr.base, cpu);
    add("+%04X\n", cpu->idtr.limit);
}

static void begin(void)
{
    length = 0;
    add("\ndownshift: error: ");
}

void report_stop(const char *format, ...)
{
    va_list arguments;

    begin();
    va_start(arguments, format);
    length += format_list(text + length, sizeof(text) - length, format, arguments);
    va_end(arguments);
    add(",");
    add_state(guest_load());
    handoff_end_with(text, DOWNSHIFT_EXIT_ERROR);
}

void report_forbidden(uint64_t address)
{
    report_stop("the payload touched %llXh, which is not its memory", (unsigned long long)address);
}

void report_note_event(void)
{
    /* A double fault is the last thing that happened only until the guest has run on. */
    if (guest.to_inject.kind == EVENT_EXCEPTION && guest.to_inject.vector == EXC_DF)
        return;
    has_double_fault = false;
    injected = guest.to_inject;
    injected_at = guest.cpu.rip;
}

/* After a triple fault, AMD's manual does not promise that the guest's state is still there. */
void report_note_double_fault(void)
{
    at_double_fault = *guest_load();
    has_double_fault = true;
}

static void add_event(struct event event)
{
    if (event.kind == EVENT_INTERRUPT || event.kind == EVENT_INSTRUCTION)
        add(" %s %02Xh", event.kind == EVENT_INTERRUPT ? "interrupt" : "INT", event.vector);
    else if (event.kind != EVENT_NONE)
        add(" %s", exception_mnemonic(event.vector));
    if (event.kind == EVENT_EXCEPTION && exception_has_error_code(event.vector))
        add("(%04X)", event.error_code);
}

/*
 * No processor keeps a record. But a fault changes nothing, so the guest can simply run into the
 * same ones again, and this time each of them stops it.
 */
static void replay(struct event event)
{
    struct stop stop;

    vendor->trap_exceptions(UINT32_MAX & ~(1 << EXC_NMI));
    guest.wants_window = guest.wants_nmi_window = guest.in_shadow = false;
    guest.to_inject = event;
    add_event(event);
    for (unsigned runs = 0, chain = 0; runs < MOST_RUNS && chain < LONGEST_CHAIN; runs++) {
        alarms_ring();
        alarms_stop_guest_within(REPLAY_PATIENCE);
        vendor->run(&guest, &stop);
        guest.to_inject = NO_EVENT;
        if (stop.cause == STOP_INTERRUPT) {
            host_takes_interrupts(false);
            continue;
        }
        if (stop.cause != STOP_EXCEPTION)
            return;
        if (stop.interrupted.kind == EVENT_INSTRUCTION && !chain)
            add_event(stop.interrupted);
        add_event(stop.exception);
        chain++;

        stop.exception.kind = EVENT_EXCEPTION; /* INT3 and INTO too */
        guest.to_inject = event = event_after(event, stop.exception);
        if (event.kind == EVENT_NONE)
            return;
        if (event.vector != stop.exception.vector)
            add_event(event);
    }
}

void report_triple_fault(void)
{
    if (has_double_fault)
        guest.cpu = at_double_fault;
    else
        guest_load();
    begin();
    add("triple fault");
    add_state(&guest.cpu);

    size_t before_chain = length;
    add("  the exceptions, oldest first:");

    size_t before_events = length;
    vendor->store(&guest.cpu);
    replay(guest.cpu.rip == injected_at ? injected : NO_EVENT);
    if (length == before_events)
        text[length = before_chain] = '\0';
    else
        add("\n");
    handoff_end_with(text, DOWNSHIFT_EXIT_ERROR);
}
