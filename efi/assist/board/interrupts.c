#include "assist/board/interrupts.h"

#include <x86/cpu.h>
#include <x86/exception.h>

#include "assist/board/alarms.h"
#include "assist/board/apic.h"
#include "assist/board/irqs.h"
#include "assist/board/pci_irqs.h"
#include "resident/chips/apic.h"
#include "resident/chips/apic_timer.h"
#include "resident/chips/cpu_kind.h"
#include "resident/resident.h"

volatile bool guest_has_nmi;
static bool is_on_tcg;
static volatile bool host_is_busy;
static void (*meanwhile)(void);
static uint64_t meanwhile_period;

static void on_interrupt(uint8_t vector)
{
    if (vector == EXC_NMI) {
        guest_has_nmi = true;
    } else if (irqs_take_real(vector, host_is_busy) || !apic_has_vector(APIC_IN_SERVICE, vector)) {
        return; /* from the 8259s, or spurious */
    } else if (vector == ALARM_VECTOR && alarms_take_interrupt()) {
        apic_write(APIC_EOI, 0);
        if (host_is_busy && meanwhile) {
            meanwhile();
            alarms_interrupt_host_in(meanwhile_period);
        }
    } else if (vector == PCI_VECTOR) {
        apic_write(APIC_EOI, 0);
        pci_irqs_look();
    } else {
        guest_apic_take_real(vector);
    }
}

void interrupts_start(const struct plan *plan)
{
    uint64_t timer_hz = apic_timer_counts(MICROSECONDS_PER_SECOND);

    is_on_tcg = is_qemu_tcg();
    alarms_start(timer_hz);
    guest_apic_start(timer_hz, plan->description.hides_other_cpus);
    irqs_start(&plan->machine);
    resident.on_interrupt = on_interrupt;
}

void host_takes_interrupts(bool wait)
{
    if (wait)
        __asm__ volatile("sti; hlt; cli" ::: "memory");
    else
        __asm__ volatile("sti; nop; cli" ::: "memory");
}

void host_does_meanwhile(void (*task)(void), uint64_t period)
{
    meanwhile = task;
    meanwhile_period = period;
}

void host_works_long(void (*work)(void))
{
    if (meanwhile)
        alarms_interrupt_host_in(meanwhile_period);
    host_is_busy = true;
    enable_interrupts();
    work();
    disable_interrupts();
    host_is_busy = false;
}

static bool has_extint(void)
{
    return irqs_interrupt() && guest_apic_passes_8259s();
}

bool guest_has_interrupt(void)
{
    return has_extint() || guest_apic_interrupts();
}

struct event guest_acknowledge(void)
{
    /*
     * Until the next exit, QEMU answers whatever disturbs its processor, such as a screenshot, by
     * delivering an injected interrupt again. It may then hang.
     */
    if (is_on_tcg)
        alarms_stop_guest_at_once();
    return (struct event){EVENT_INTERRUPT,
                          has_extint() ? irqs_acknowledge() : guest_apic_acknowledge(), 0};
}
