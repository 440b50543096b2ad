#include "loader/cards/cards.h"

#include <hw/blaster.h>

#include "handoff/tables/pci_routes.h"
#include "loader/cards/layout.h"
#include "loader/cards/survey.h"
#include "loader/firmware/allocate.h"
#include "resident/notices.h"

static uint16_t stand_ins_irqs(const struct description *description)
{
    const struct isa_devices *devices = &description->isa_devices;
    uint16_t irqs = description->stands_in[STAND_IN_SOUND] ? 1 << BLASTER_IRQ : 0;

    for (size_t i = 0; i < devices->count; i++)
        irqs |= 1 << devices->each[i].irq;
    return irqs;
}

static void tell_of_irqs(const struct cards *cards)
{
    FOR_EACH_CARD (card, cards) {
        if (card->irq)
            detail("card " PCI_PLACE_FORMAT ": IRQ %u%s", PCI_PLACE_PARTS(card->place), card->irq,
                   card->is_relayed ? ", by the assist" : "");
        else if (card->pin)
            detail("card " PCI_PLACE_FORMAT ": the firmware has given it no IRQ",
                   PCI_PLACE_PARTS(card->place));
    }
}

static void tell_of_bars(const struct cards *cards)
{
    const struct card *named = NULL;

    FOR_EACH_PCI_RANGE (range, cards) {
        const struct card *card = &cards->each[range->card];

        if (range->low_address)
            detail("card " PCI_PLACE_FORMAT ": its memory at %llXh is shown at %Xh",
                   PCI_PLACE_PARTS(card->place), (unsigned long long)range->address,
                   range->low_address);
        else if (is_high_bar(range) && card != named)
            announce("card " PCI_PLACE_FORMAT " stays above 4 GiB: a DOS tool must not use it",
                     PCI_PLACE_PARTS(card->place));
        if (is_high_bar(range) && !range->low_address)
            named = card;
    }
}

bool cards_prepare(struct plan *plan, struct problem *problem)
{
    struct description *description = &plan->description;
    struct cards *cards = description->cards = allocate_private(sizeof(*cards));
    uint64_t ecam = plan->machine.acpi.ecam;

    if (!cards || !(description->pci_routes = allocate_kept(PCI_ROUTES_ROOM)))
        return refuse(problem, "no memory left below 4 GiB for the list of PCI cards");
    cards_survey(cards);
    if (plan->is_assisted) {
        cards_relay_irqs(cards, stand_ins_irqs(description));
        cards_alias_high_bars(cards, &plan->snapshot.map, ecam);
    } else if (!plan->launch.takes_whole_map) {
        cards_lower_high_bars(cards, &plan->snapshot.map, ecam,
                              pci_aperture_end(cards_first_address(cards)));
    }
    pci_routes_write(description->pci_routes, cards);
    tell_of_irqs(cards);
    if (!plan->launch.takes_whole_map)
        tell_of_bars(cards);
    return true;
}
