#include "loader/prepare/describe.h"

#include "acpi/rewrite.h"
#include "loader/firmware/allocate.h"
#include "resident/chips/apic.h"

static bool correct_acpi(struct description *description, const struct acpi_facts *real)
{
    const struct acpi_corrections corrections = {
        .hides_other_cpus = description->hides_other_cpus,
        .boot_cpu = apic_id(),
        .adds_8259s = description->stands_in[STAND_IN_8259S],
        .adds_8042 = description->stands_in[STAND_IN_8042],
        .adds_vga = description->stands_in[STAND_IN_VGA],
        .devices = &description->isa_devices,
    };
    uint8_t *memory = allocate_kept(acpi_rewritten_size(real));

    if (memory)
        acpi_read(acpi_rewrite(real, &corrections, memory), &description->acpi);
    return memory;
}

bool machine_describe(struct plan *plan, struct problem *problem)
{
    struct description *description = &plan->description;

    /* Another processor would run bare, and find none of the stand-ins. */
    description->hides_other_cpus = plan->is_assisted && plan->settings.cpus != CPUS_ALL;
    description->acpi = plan->machine.acpi;
    if (plan->is_assisted && description->acpi.rsdp_size &&
        !correct_acpi(description, &plan->machine.acpi))
        return refuse(problem, "no memory left below 4 GiB for the ACPI tables");
    /* The MP table is still made from them. */
    if (plan->settings.acpi == ACPI_NO)
        description->acpi.rsdp_size = 0;
    return true;
}
