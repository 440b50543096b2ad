#include "loader/machine/clock.h"

#include <downshift/extension.h>
#include <hw/pci.h>
#include <hw/pit.h>

#include "loader/machine/pit_gate.h"
#include "memory/table_shape.h"
#include "resident/chips/apic.h"
#include "resident/chips/cpu_kind.h"
#include "resident/chips/hpet.h"
#include "resident/chips/mmio.h"
#include "resident/chips/stopwatch.h"
#include "resident/cpu.h"
#include "resident/notices.h"
#include "uefi/firmware.h"

/* In microseconds. A count takes 0.84. */
#define PIT_GLANCE 20

static bool pit_moves(void)
{
    uint16_t first = pit_count();

    /* Twice, in case a whole period passes between two looks. */
    delay_microseconds(PIT_GLANCE);
    if (pit_count() != first)
        return true;
    delay_microseconds(PIT_GLANCE);
    return pit_count() != first;
}

/* If it already counts, it may be the firmware's timer, and is not to be touched yet. */
static bool pit_works(void)
{
    if (pit_moves())
        return true;
    pit_start(PIT_MODE_SQUARE_WAVE, PIT_BIOS_DIVISOR);
    return pit_moves();
}

static void write_config(unsigned place, unsigned offset, uint8_t value)
{
    outb(pci_select(place, offset), value);
}

/* Above 4 GiB, firmware need map no more than the RAM. */
static bool can_reach(uint64_t address)
{
    struct page_tables tables = {paging_levels_now(), NULL, table_in(read_cr3())};

    return address <= UINT32_MAX || (IS_64_BIT && page_tables_have(&tables, address));
}

static bool pit_can_be_ungated(void)
{
    static const struct chipset_access access = {
        {pci_read_dword, write_config}, can_reach, mmio_read, mmio_write, pit_works};

    if (!is_bare_intel())
        return false;

    /* A driver's timer event must not come between PCI's two ports, nor find P2SB unhidden. */
    EFI_TPL previous = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    bool runs = pit_ungate(cpuid(CPUID_FEATURES).eax, &access);
    boot_services->RestoreTPL(previous);
    if (runs)
        detail("the PIT's clock was gated, and runs now");
    return runs;
}

bool clock_survey(enum clock_choice choice, struct machine *machine, struct problem *problem)
{
    bool has_pic = machine->hardware.has_pic;

    machine->clock = choice;
    if (choice == CLOCK_CHOICE_APIC)
        return apic_is_enabled() || refuse(problem, "clock = apic: the local APIC is off");
    if (choice != CLOCK_CHOICE_AUTO && !has_pic)
        return refuse(problem, "clock: without an 8259, only auto and apic can work");
    if (choice == CLOCK_CHOICE_HPET)
        return hpet_can_replace_pit(machine->acpi.hpet) ||
               refuse(problem, "clock = hpet: there is no HPET that can raise IRQ0");
    machine->has_pit =
        has_pic && (pit_works() || pit_can_be_ungated() || choice == CLOCK_CHOICE_PIT);
    return true;
}

uint8_t clock_choose(const struct machine *machine)
{
    const char *lack = machine->hardware.has_pic ? "the PIT does not count" : "IRQ0 cannot arrive";

    if (machine->clock != CLOCK_CHOICE_AUTO)
        lack = "as the settings say";
    if (machine->hardware.has_pic && machine->clock != CLOCK_CHOICE_APIC) {
        if (machine->has_pit) {
            detail("clock: the PIT");
            return DOWNSHIFT_CLOCK_PIT;
        }
        if (hpet_can_replace_pit(machine->acpi.hpet)) {
            announce("%s: timer ticks come from the HPET", lack);
            return DOWNSHIFT_CLOCK_HPET;
        }
    }
    if (apic_is_enabled()) {
        announce("%s: timer ticks come from the APIC timer", lack);
        return DOWNSHIFT_CLOCK_APIC;
    }
    announce("%s, and no other timer can stand in: there are no timer ticks", lack);
    return DOWNSHIFT_CLOCK_NONE;
}
