#include "loader/machine/other_cpus.h"

#include <x86/cpu.h>

#include "handoff/second_cpu.h"
#include "loader/firmware/allocate.h"
#include "resident/chips/apic.h"

#define PATIENCE_MICROSECONDS 1000000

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

bool second_cpu_allocate(void)
{
    return second_cpu_memory || (second_cpu_memory = allocate_kept(sizeof(*second_cpu_memory)));
}

bool second_cpu_choose(const struct acpi_facts *acpi, struct pick pick, uint32_t *id)
{
    /* The last is the least likely to share a core with the first, or to be wanted soon. */
    for (size_t i = apic_is_enabled() && pick.how != PICK_FIRST ? acpi->cpu_count : 0; i--;)
        if ((*id = acpi->cpus[i]) != apic_id() && (pick.how == PICK_AUTO || *id == pick.number))
            return second_cpu_allocate();
    return false;
}

static void EFIAPI stay_busy(__attribute__((unused)) void *argument)
{
    disable_interrupts();
    for (;;)
        halt();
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
        services->start_all(services, function, TRUE, NULL, PATIENCE_MICROSECONDS, argument, NULL);
}
