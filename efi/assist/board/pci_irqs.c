/*
 * Only ACPI's byte code knows which input of the I/O APIC a card is wired to. So the host listens
 * for an edge on all of PCI's, and then asks each card, which shows a request in its status
 * register. A line that is held makes no edge, so it also looks after each EOI, and now and then.
 */
#include "assist/board/pci_irqs.h"

#include <hw/apic.h>

#include "assist/board/alarms.h"
#include "assist/board/irqs.h"
#include "assist/board/pci_config.h"
#include "resident/chips/apic.h"
#include "resident/chips/io_apic.h"

#define BUSY_PERIOD (10 * NANOSECONDS_PER_MILLISECOND)
#define IDLE_PERIOD (200 * NANOSECONDS_PER_MILLISECOND) /* while the guest has the IRQs masked */

static const struct cards *cards;
static const struct acpi_facts *acpi;
static uint16_t relayed, wired, raised; /* a bit for each IRQ */
static bool has_seen_guests_entry;

static bool is_asking(const struct card *card)
{
    uint32_t state = pci_real_read(card->place, PCI_REGISTER_COMMAND, sizeof(state));

    return (state & (PCI_STATUS_INTERRUPT | PCI_COMMAND_NO_INTERRUPT)) == PCI_STATUS_INTERRUPT;
}

static void set_lines(uint16_t asking)
{
    for (unsigned irq = 0; irq < ISA_IRQS; irq++)
        if ((asking ^ raised) >> irq & 1)
            irq_set(irq, asking >> irq & 1);
    raised = asking;
}

static uint16_t open_irqs(void)
{
    uint16_t open = 0;

    for (unsigned irq = 0; irq < ISA_IRQS; irq++)
        if (relayed >> irq & 1 && !irq_is_masked(irq))
            open |= 1 << irq;
    return open;
}

void pci_irqs_look(void)
{
    uint16_t asking = 0;

    FOR_EACH_CARD (card, cards)
        if (card->is_relayed && (relayed & ~asking) >> card->irq & 1 && is_asking(card))
            asking |= 1 << card->irq;
    set_lines(asking);
}

/* A level-triggered line comes back for the next card. */
static void look_afresh(void)
{
    uint16_t waiting = 0;

    for (unsigned irq = 0; irq < ISA_IRQS; irq++)
        if (raised >> irq & 1 && irq_is_waiting(irq))
            waiting |= 1 << irq;
    set_lines(waiting);
    pci_irqs_look();
}

static uint64_t listen(uint32_t entry)
{
    bool is_unused = entry & APIC_LVT_MASKED && (entry & APIC_VECTOR_MASK) < PCI_VECTOR;

    return is_unused
               ? (uint64_t)apic_id() << IO_APIC_DESTINATION_SHIFT | IO_APIC_ACTIVE_LOW | PCI_VECTOR
               : 0;
}

static uint64_t stop_listening(uint32_t entry)
{
    return (entry & APIC_VECTOR_MASK) == PCI_VECTOR ? APIC_LVT_MASKED : 0;
}

static uint64_t note_guests_entry(uint32_t entry)
{
    has_seen_guests_entry |= !(entry & APIC_LVT_MASKED) && (entry & APIC_VECTOR_MASK) != PCI_VECTOR;
    return 0;
}

static void leave_to_guest(void)
{
    relayed = 0;
    set_lines(0);
    io_apics_visit(acpi, ISA_IRQS, stop_listening);
}

static void look_in_time(void)
{
    static struct alarm alarm = {.ring = look_in_time};
    uint16_t open = open_irqs(), before = raised;

    if (open)
        io_apics_visit(acpi, ISA_IRQS, note_guests_entry);
    if (has_seen_guests_entry)
        leave_to_guest();
    if (open)
        pci_irqs_look();
    /* No edge told of this request. A system clears all entries as it starts. */
    if (raised & ~before & open)
        io_apics_visit(acpi, ISA_IRQS, listen);
    if (relayed)
        alarm_set(&alarm, board_time() + (open ? BUSY_PERIOD : IDLE_PERIOD));
}

void pci_irqs_note_real(unsigned irq)
{
    /* The guest has made routes of its own. */
    if (relayed & ~wired & 1 << irq)
        leave_to_guest();
}

void pci_irqs_start(const struct plan *plan)
{
    cards = plan->description.cards;
    acpi = &plan->machine.acpi;
    relayed = wired = raised = 0;
    FOR_EACH_CARD (card, cards)
        *(card->is_relayed ? &relayed : &wired) |= card->irq ? 1 << card->irq : 0;
    if (!relayed)
        return;
    for (unsigned irq = 0; irq < ISA_IRQS; irq++)
        if (relayed >> irq & 1)
            irq_watch(irq, (struct irq_watch){.on_end = look_afresh, .on_unmask = pci_irqs_look});
    io_apics_visit(acpi, ISA_IRQS, listen);
    look_in_time();
}
