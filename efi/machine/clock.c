#include "machine/clock.h"

#include <downshift/extension.h>
#include <hw/pit.h>

#include "firmware/console.h"
#include "machine/cpu_kind.h"
#include "machine/hpet.h"
#include "machine/mmio.h"
#include "machine/pit_gate.h"
#include "machine/stopwatch.h"
#include "resident/apic.h"

/* In microseconds. A count takes 0.84. */
#define PIT_GLANCE     20
#define APIC_YARDSTICK 300

#define READINGS 16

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

static bool pit_can_be_ungated(void)
{
    if (!is_bare_intel() || !pit_ungate(cpuid(CPUID_FEATURES).eax,
                                        &(struct chipset_access){mmio_read, mmio_write, pit_works}))
        return false;
    detail("the PIT's clock was gated, and runs now");
    return true;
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

struct reading {
    uint32_t count;
    uint64_t cycles;
};

/* Both clocks at one moment. An SMI or a hypervisor may come between, so the quickest counts. */
static struct reading read_apic_timer(void)
{
    struct reading best = {0};
    uint64_t quickest = UINT64_MAX;

    for (unsigned tries = READINGS; tries; tries--) {
        uint64_t before = read_tsc();
        uint32_t count = apic_read(APIC_TIMER_CURRENT);
        uint64_t took = read_tsc() - before;

        if (took < quickest) {
            quickest = took;
            best = (struct reading){count, before};
        }
    }
    return best;
}

static uint32_t measure_apic_timer_hz(void)
{
    apic_write(APIC_TIMER_INITIAL, UINT32_MAX);
    struct reading first = read_apic_timer();
    delay_microseconds(APIC_YARDSTICK);
    struct reading last = read_apic_timer();

    return (first.count - last.count) * NANOSECONDS_PER_SECOND /
           nanoseconds_in(last.cycles - first.cycles);
}

uint32_t apic_timer_counts(uint32_t length_in_microseconds)
{
    static uint32_t hz;

    apic_write(APIC_LVT_TIMER, APIC_LVT_MASKED);
    apic_write(APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1);
    if (!hz)
        hz = measure_apic_timer_hz();
    apic_write(APIC_TIMER_INITIAL, 0);
    return (uint64_t)hz * length_in_microseconds / MICROSECONDS_PER_SECOND;
}

void clock_start(const struct machine *machine)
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
