#include "handoff/cards.h"

#include <hw/pic.h>

static void move_bar(uint16_t place, const struct pci_range *bar)
{
    uint16_t command = inw(pci_select(place, PCI_REGISTER_COMMAND));

    outw(pci_select(place, PCI_REGISTER_COMMAND), command & ~PCI_COMMAND_MEMORY);
    outl(pci_select(place, bar->offset), bar->low_address);
    outl(pci_select(place, bar->offset + sizeof(uint32_t)), 0);
    outw(pci_select(place, PCI_REGISTER_COMMAND), command);
}

/* Cards share lines, so one may ask while another still does, and make no edge. */
static void make_level_triggered(uint16_t irqs)
{
    outb(PIC_ELCR, inb(PIC_ELCR) | irqs);
    outb(PIC_ELCR + 1, inb(PIC_ELCR + 1) | irqs >> PIC_LINES);
}

void cards_switch_on(const struct plan *plan)
{
    const struct cards *cards = plan->description.cards;

    FOR_EACH_PCI_RANGE (range, cards)
        if (range->low_address && !cards->has_aliases)
            move_bar(cards->each[range->card].place, range);
    FOR_EACH_CARD (card, cards) {
        uint16_t port = pci_select(card->place, PCI_REGISTER_COMMAND), command = inw(port);

        if (card->command & ~command)
            outw(port, command | card->command);
        if (card->is_relayed)
            outb(pci_select(card->place, PCI_REGISTER_LINE), card->irq);
    }
    if (plan->machine.hardware.has_pic)
        make_level_triggered(cards_irqs(cards));
}
