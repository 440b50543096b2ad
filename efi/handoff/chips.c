#include "handoff/chips.h"

#include <downshift/extension.h>
#include <hw/apic.h>
#include <hw/pit.h>

#include "handoff/interrupts.h"
#include "handoff/iommu.h"
#include "resident/chips/apic.h"
#include "resident/chips/apic_timer.h"
#include "resident/chips/hpet.h"

static void clock_start(const struct machine *machine)
{
    /* Whatever raises the tick, programs time themselves by the PIT if it counts. */
    pit_start(PIT_MODE_SQUARE_WAVE, PIT_BIOS_DIVISOR);

    if (machine->hardware.clock == DOWNSHIFT_CLOCK_HPET) {
        hpet_replace_pit(machine->acpi.hpet);
    } else if (machine->hardware.clock == DOWNSHIFT_CLOCK_APIC) {
        /* With no count channel 0 waits, so a PIT that works adds no ticks of its own. */
        if (machine->hardware.has_pic)
            outb(PIT_COMMAND, PIT_LOW_THEN_HIGH | PIT_MODE_ONE_SHOT);

        uint32_t counts = apic_timer_counts(BIOS_TICK_MICROSECONDS);
        apic_write(APIC_LVT_TIMER, APIC_TIMER_PERIODIC | DOWNSHIFT_APIC_TICK_VECTOR);
        apic_write(APIC_TIMER_INITIAL, counts);
    }
}

void machine_become_legacy(const struct machine *machine, bool firmware_kept)
{
    if (!machine->keeps_iommus)
        iommus_disable(&machine->acpi, firmware_kept);
    interrupts_route_as_bios(machine);
    clock_start(machine);
}
