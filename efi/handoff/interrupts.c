#include "handoff/interrupts.h"

#include <downshift/extension.h>
#include <hw/pic.h>
#include <x86/cpu.h>

#include "resident/chips/apic.h"
#include "resident/chips/hpet.h"
#include "resident/chips/io_apic.h"
#include "resident/cpu.h"

#define LAST_LVT_ENTRY(version) ((version) >> 16 & 0xff) /* "Max LVT Entry" */
#define LVT_WITH_PERFORMANCE    4
#define LVT_WITH_THERMAL        5
#define SPURIOUS_VECTOR         0xff

/* Two rounds for each vector: one to deliver it, one to end it. */
#define DRAIN_ROUNDS 512

/* Where the 8259s wait while the resident IDT may still take interrupts. */
#define PARKED_MASTER_VECTOR 0x20
#define PARKED_SLAVE_VECTOR  0x28

static void mask_local_sources(void)
{
    unsigned last = LAST_LVT_ENTRY(apic_read(APIC_VERSION));

    apic_write(APIC_LVT_TIMER, APIC_LVT_MASKED);
    apic_write(APIC_TIMER_INITIAL, 0);
    apic_write(APIC_LVT_ERROR, APIC_LVT_MASKED);
    if (last >= LVT_WITH_PERFORMANCE)
        apic_write(APIC_LVT_PERFORMANCE, APIC_LVT_MASKED);
    /* An SMI here is the firmware keeping the machine cool. */
    if (last >= LVT_WITH_THERMAL && !(apic_read(APIC_LVT_THERMAL) & APIC_DELIVERY_MASK))
        apic_write(APIC_LVT_THERMAL, APIC_LVT_MASKED);
}

/* Masking does not withdraw a request. The only way to be rid of one is to take it. */
static void drain_local_apic(void)
{
    apic_write(APIC_TASK_PRIORITY, 0);
    for (unsigned round = 0; round < DRAIN_ROUNDS; round++) {
        if (apic_highest_vector(APIC_IN_SERVICE)) {
            apic_write(APIC_EOI, 0);
        } else if (apic_highest_vector(APIC_REQUESTED)) {
            take_pending_interrupt();
        } else {
            return;
        }
    }
}

void interrupts_silence(const struct machine *machine)
{
    pic_program(PARKED_MASTER_VECTOR, PARKED_SLAVE_VECTOR, PIC_MASK_ALL);
    for (unsigned line = 0; line < PIC_LINES; line++)
        pic_end_of_interrupt(PIC_LINES + line);
    hpet_silence(machine->acpi.hpet);
    io_apics_mask(&machine->acpi);

    if (apic_is_enabled()) {
        apic_write(APIC_SPURIOUS, APIC_SOFTWARE_ENABLE | SPURIOUS_VECTOR);
        mask_local_sources();
        drain_local_apic();
    }
}

void interrupts_route_as_bios(const struct machine *machine)
{
    bool ticks_on_irq0 = machine->hardware.clock != DOWNSHIFT_CLOCK_NONE;

    if (machine->leave_x2apic)
        apic_leave_x2apic_mode();
    if (apic_is_enabled()) {
        /* The MultiProcessor Specification's virtual wire mode. */
        apic_write(APIC_SPURIOUS, APIC_SOFTWARE_ENABLE | SPURIOUS_VECTOR);
        apic_write(APIC_LVT_LINT0, APIC_DELIVER_EXTINT);
        apic_write(APIC_LVT_LINT1, APIC_DELIVER_NMI);
    }
    pic_program(PIC_BIOS_MASTER_VECTOR, PIC_BIOS_SLAVE_VECTOR,
                PIC_MASK_ALL & ~(ticks_on_irq0 << IRQ_TIMER | 1 << IRQ_CASCADE));
}
