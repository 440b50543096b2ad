/* The steps are those of the Intel SDM, volume 3, "Multiple-Processor Initialization". */
#include "handoff/second_cpu.h"

#include <contract/trampoline.h>
#include <x86/cpu.h>
#include <x86/exception.h>

#include "handoff/second_cpu_start.h"
#include "resident/chips/apic.h"
#include "resident/chips/apic_timer.h"
#include "resident/chips/stopwatch.h"
#include "resident/notices.h"
#include "resident/resident.h"
#include "text/bytes.h"

#define WAKE_VECTOR     0x2f
#define SPURIOUS_VECTOR (SECOND_CPU_VECTORS - 1)

/* An old processor needs the first wait after INIT; it then starts at the second message. */
#define FIRST_WAIT_MICROSECONDS 10000
#define LAST_WAIT_MICROSECONDS  1000000

struct second_cpu_memory *second_cpu_memory;
static void (*its_function)(void), (*its_work)(void);
static volatile bool has_started;

static _Noreturn void stop(void)
{
    disable_interrupts();
    for (;;)
        halt();
}

static __attribute__((interrupt)) void wake(__attribute__((unused)) void *frame)
{
}

/* A fault only stops this processor. The first one then notices its silence. */
static void arrive(void)
{
    for (unsigned vector = 0; vector < COUNT_OF(second_cpu_memory->idt); vector++)
        second_cpu_memory->idt[vector] = interrupt_gate(
            vector < EXCEPTION_COUNT && vector != EXC_NMI ? (void *)stop : (void *)wake);
    load_idt(&(struct table_register){sizeof(second_cpu_memory->idt) - 1,
                                      (uintptr_t)second_cpu_memory->idt});
    its_function();
}

/* It uses no stack once it has reported, since the next processor gets the same one. */
static void leave_x2apic_mode_and_halt(void)
{
    if (apic_base() & APIC_BASE_X2APIC)
        apic_leave_x2apic_mode();
    has_started = true;
    for (;;)
        __asm__ volatile("hlt");
}

static void start_work(void)
{
    has_started = true;
    its_work();
}

static bool starts_within(uint32_t id, uint32_t patience)
{
    uint32_t start = microseconds();

    apic_send(id, APIC_DELIVER_STARTUP | APIC_LEVEL_ASSERT | START_PAGE / PAGE_SIZE);
    while (!has_started && microseconds() - start < patience)
        spin_hint();
    return has_started;
}

static bool start_on_stack(uint32_t id, const struct table_register *gdtr, void (*function)(void),
                           const uint8_t *stack_top)
{
    struct start_page *page = (struct start_page *)START_PAGE, borrowed = *page;

    its_function = function;
    has_started = false;
    *page = (struct start_page){
        .entry = (uintptr_t)arrive,
        .stack = (uintptr_t)stack_top,
        .cr0 = resident.cpu.cr0,
        .cr3 = resident.cpu.cr3,
        .cr4 = resident.cpu.cr4,
        .gdtr = {gdtr->limit, gdtr->base},
    };
    memcpy(page->code, second_cpu_code, sizeof(page->code));

    apic_send(id, APIC_DELIVER_INIT | APIC_LEVEL_ASSERT);
    bool started =
        starts_within(id, FIRST_WAIT_MICROSECONDS) || starts_within(id, LAST_WAIT_MICROSECONDS);
    if (!started)
        apic_send(id, APIC_DELIVER_INIT | APIC_LEVEL_ASSERT);
    *page = borrowed;
    return started;
}

bool second_cpu_start(uint32_t id, const struct table_register *gdtr, void (*function)(void))
{
    its_work = function;
    return start_on_stack(id, gdtr, start_work, second_cpu_memory->stack + SECOND_CPU_STACK_SIZE);
}

/* INIT does not end that mode, so each has to do it itself. */
void other_cpus_leave_x2apic_mode(const struct acpi_facts *acpi, const struct table_register *gdtr)
{
    for (size_t i = 0; i < acpi->cpu_count; i++) {
        if (acpi->cpus[i] != apic_id() &&
            !start_on_stack(acpi->cpus[i], gdtr, leave_x2apic_mode_and_halt,
                            second_cpu_memory->halted_stack + HALTED_STACK_SIZE)) {
            announce("the CPU with APIC ID %u does not start: it and the rest stay in x2APIC mode",
                     acpi->cpus[i]);
            return;
        }
    }
}

void second_cpu_repeat(void (*work)(void), uint32_t rest_in_microseconds)
{
    apic_write(APIC_SPURIOUS, APIC_SOFTWARE_ENABLE | SPURIOUS_VECTOR);

    uint32_t counts = apic_timer_counts(rest_in_microseconds);
    apic_write(APIC_LVT_TIMER, WAKE_VECTOR);
    for (;;) {
        work();
        apic_write(APIC_TIMER_INITIAL, counts);
        __asm__ volatile("sti; hlt; cli" ::: "memory");
        apic_write(APIC_EOI, 0);
    }
}
