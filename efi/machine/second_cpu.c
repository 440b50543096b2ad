/* The steps are those of the Intel SDM, volume 3, "Multiple-Processor Initialization". */
#include "machine/second_cpu.h"

#include <contract/trampoline.h>
#include <x86/cpu.h>
#include <x86/exception.h>

#include "firmware/allocate.h"
#include "firmware/firmware.h"
#include "machine/clock.h"
#include "machine/second_cpu_start.h"
#include "machine/stopwatch.h"
#include "resident/apic.h"
#include "resident/resident.h"
#include "text/bytes.h"

#define STACK_SIZE      0x4000
#define WAKE_VECTOR     0x2f
#define SPURIOUS_VECTOR 0x3f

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
    struct native_gate idt[SPURIOUS_VECTOR + 1];
};

static struct own_memory *own;
static void (*its_function)(void);
static volatile bool has_started;

bool second_cpu_choose(const struct acpi_facts *acpi, uint32_t *id)
{
    /* The last is the least likely to share a core with the first, or to be wanted soon. */
    for (size_t i = apic_is_enabled() ? acpi->cpu_count : 0; i--;)
        if ((*id = acpi->cpus[i]) != apic_id() && *id != UINT8_MAX)
            return (own = allocate_kept(sizeof(*own))) != NULL;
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
    has_started = true;
    its_function();
}

static bool starts_within(uint32_t id, uint32_t patience)
{
    uint32_t start = microseconds();

    apic_send(id, APIC_DELIVER_STARTUP | APIC_LEVEL_ASSERT | START_PAGE / PAGE_SIZE);
    while (!has_started && microseconds() - start < patience)
        spin_hint();
    return has_started;
}

bool second_cpu_start(uint32_t id, const struct table_register *gdtr, void (*function)(void))
{
    struct start_page *page = (struct start_page *)START_PAGE, borrowed = *page;

    its_function = function;
    *page = (struct start_page){
        .entry = (uintptr_t)arrive,
        .stack = address_of(own->stack + STACK_SIZE),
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
