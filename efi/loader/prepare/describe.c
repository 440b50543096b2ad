#include "loader/prepare/describe.h"

#include "resident/chips/apic.h"

bool machine_describe(struct plan *plan, __attribute__((unused)) struct problem *problem)
{
    struct description *description = &plan->description;

    description->acpi = plan->machine.acpi;
    /* Another processor would run bare, and find none of the stand-ins. */
    description->hides_other_cpus = plan->is_assisted;
    if (description->hides_other_cpus && description->acpi.cpu_count) {
        description->acpi.cpus[0] = apic_id();
        description->acpi.cpu_count = 1;
    }
    return true;
}
