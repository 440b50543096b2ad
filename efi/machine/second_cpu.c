/* The steps are those of the Intel SDM, volume 3, "Multiple-Processor Initialization". */
#include "machine/second_cpu.h"

#include <contract/trampoline.h>
#include <x86/cpu.h>
#include <x86/exception.h>

#include "firmware/allocate.h"
#include "firmware/console.h"
#include "firmware/firmware.h"
#include "machine/clock.h"
#include "machine/second_cpu_start.h"
#include "machine/stopwatch.h"
#include "resident/apic.h"
#include "resident/resident.h"
#include "text/bytes.h"

#define STACK_SIZE        0x4000
#define HALTED_STACK_SIZE 0x400
#define WAKE_VECTOR       0x2f
#define SPURIOUS_VECTOR   0x3f

/* An old processor needs the first wait after INIT; it then starts at the second message. */
#define FIRST_WAIT_MICROSECONDS 10000
#define LAST_WAIT_MICROSECONDS  1000000

/* The Platform Initialization specification's MP Services protocol. */
static const EFI_GUID mp_services_guid = {
    0x3fdda605, 0xa76e, 0x4f46, {0xad, 0x29, 0x12, 0xf4, 0x53, 0x1b, 0x3d, 0x08}};

struct processor_information {
    UINT64 id;
    UINT32 more[10];
};

struct mp_services {
    void *count;
    EFI_STATUS(EFIAPI *describe)(struct mp_services *, UINTN, struct processor_information *);
    EFI_STATUS(EFIAPI *start_all)
    (struct mp_services *, void(EFIAPI *function)(void *), BOOLEAN in_turn, EFI_EVENT done,
     UINTN timeout, void *argument, UINTN **failed);
    EFI_STATUS(EFIAPI *start)
    (struct mp_services *, void(EFIAPI *function)(void *), UINTN number, EFI_EVENT done,
     UINTN timeout, void *argument, BOOLEAN *finished);
};

struct own_memory {
    uint8_t stack[STACK_SIZE];
    uint8_t halted_stack[HALTED_STACK_SIZE]; /* shared, and of use only to an NMI */
    struct native_gate idt[SPURIOUS_VECTOR + 1];
};

static struct own_memory *own;
static void (*its_function)(void), (*its_work)(void);
static volatile bool has_started;

bool second_cpu_allocate(void)
{
    return own || (own = allocate_kept(sizeof(*own)));
}

bool second_cpu_choose(const struct acpi_facts *acpi, struct pick pick, uint32_t *id)
{
    /* The last is the least likely to share a core with the first, or to be wanted soon. */
    for (size_t i = apic_is_enabled() && pick.how != PICK_FIRST ? acpi->cpu_count : 0; i--;)
        if ((*id = acpi->cpus[i]) != apic_id() && (pick.how == PICK_AUTO || *id == pick.number))
            return second_cpu_allocate();
    return false;
}

static _Noreturn void stop(void)
{
    disable_interrupts();
    for (;;)
        halt();
}

static void EFIAPI stay_busy(__attribute__((unused)) void *argument)
{
    stop();
}

/* Firmware waits for ever for a processor that it thinks idle, but passes over a busy one. */
void second_cpu_reserve(uint32_t id)
{
    struct mp_services *services = protocol_anywhere(mp_services_guid);
    struct processor_information its;
    EFI_EVENT never;

    for (UINTN number = 0; services && !EFI_ERROR(services->describe(services, number, &its));
         number++)
        if (its.id == id && !EFI_ERROR(boot_services->CreateEvent(0, 0, NULL, NULL, &never)))
            services->start(services, stay_busy, number, never, 0, NULL, NULL);
}

void run_on_other_cpus(void(EFIAPI *function)(void *), void *argument)
{
    struct mp_services *services = protocol_anywhere(mp_services_guid);

    /* In turn, since the threads of a core share some registers. */
    if (services)
        services->start_all(services, function, TRUE, NULL, LAST_WAIT_MICROSECONDS, argument, NULL);
}

static __attribute__((interrupt)) void wake(__attribute__((unused)) void *frame)
{
}

/* A fault only stops this processor. The first one then notices its silence. */
static void arrive(void)
{
    for (unsigned vector = 0; vector < COUNT_OF(own->idt); vector++)
        own->idt[vector] = interrupt_gate(
            vector < EXCEPTION_COUNT && vector != EXC_NMI ? (void *)stop : (void *)wake);
    load_idt(&(struct table_register){sizeof(own->idt) - 1, (uintptr_t)own->idt});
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
        .stack = address_of(stack_top),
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
    return start_on_stack(id, gdtr, start_work, own->stack + STACK_SIZE);
}

/* INIT does not end that mode, so each has to do it itself. */
void other_cpus_leave_x2apic_mode(const struct acpi_facts *acpi, const struct table_register *gdtr)
{
    for (size_t i = 0; i < acpi->cpu_count; i++) {
        if (acpi->cpus[i] != apic_id() &&
            !start_on_stack(acpi->cpus[i], gdtr, leave_x2apic_mode_and_halt,
                            own->halted_stack + HALTED_STACK_SIZE)) {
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
