/* No route can be changed, so the table names no router, and one IRQ for each pin. */
#include "handoff/tables/pci_routes.h"

#include "numbers.h"
#include "text/checksum.h"

#define ROUTES_VERSION 0x0100
#define FIXED_LINK     0xf0 /* plus the IRQ, which Linux then takes as given */

void pci_routes_write(struct pci_routes_header *table, const struct cards *cards)
{
    struct pci_slot_routes *slots = (struct pci_slot_routes *)(table + 1), *end = slots;

    FOR_EACH_CARD (card, cards) {
        uint8_t bus = PCI_BUS_OF(card->place), device = align_down(card->place, PCI_FUNCTIONS);
        struct pci_slot_routes *slot = slots;

        if (!card->irq)
            continue;
        while (slot < end && (slot->bus != bus || slot->device != device))
            slot++;
        if (slot == end)
            *end++ = (struct pci_slot_routes){.bus = bus, .device = device};
        slot->pins[card->pin - 1].link = FIXED_LINK | card->irq;
        slot->pins[card->pin - 1].irqs = 1 << card->irq;
    }
    *table = (struct pci_routes_header){"$PIR", ROUTES_VERSION, (char *)end - (char *)table,
                                        .exclusive_irqs = cards_irqs(cards)};
    table->checksum = checksum(table, table->size);
}
