#include "loader/cards/layout.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "text/bytes.h"

#define RELAYED_IRQS 2

struct search {
    const struct cards *cards;
    const struct memory_map *map;
    uint64_t ecam;
    const struct pci_range *window; /* to search in, or NULL */
};

void cards_relay_irqs(struct cards *cards, uint16_t taken)
{
    static const uint8_t preferred[] = {11, 10, 5, 7};
    uint8_t irqs[COUNT_OF(preferred)] = {preferred[COUNT_OF(preferred) - 1]};
    size_t count = 0;

    taken |= cards_irqs(cards);
    for (size_t i = 0; i < COUNT_OF(preferred) && count < RELAYED_IRQS; i++)
        if (!(taken >> preferred[i] & 1))
            irqs[count++] = preferred[i];
    FOR_EACH_CARD (card, cards) {
        card->is_relayed = card->pin && !card->irq;
        if (card->is_relayed)
            card->irq = irqs[(card->place / PCI_FUNCTIONS + card->pin) % greater(count, 1)];
    }
}

uint64_t cards_first_address(const struct cards *cards)
{
    uint64_t first = PCI_ADDRESSES_END;

    FOR_EACH_PCI_RANGE (range, cards)
        first = lesser(first, range->address);
    return first;
}

/* Each of these gives the end of something that is in the way, or 0. */
static uint64_t end_if_met(uint64_t start, uint64_t size, uint64_t other, uint64_t other_size)
{
    return other && other < start + size && start < other + other_size ? other + other_size : 0;
}

static uint64_t end_of_obstacle(const struct search *search, uint64_t start, uint64_t size)
{
    const struct pci_range *window = search->window;
    uint64_t end = end_if_met(start, size, search->ecam, ECAM_SIZE);

    for (size_t i = 0; !end && i < search->map->count; i++)
        if (search->map->ranges[i].start < start + size && start < search->map->ranges[i].end)
            end = search->map->ranges[i].end;
    FOR_EACH_PCI_RANGE (range, search->cards) {
        bool is_on_the_way = window && range->bus_behind && range->bus_behind <= window->bus_behind;

        if (!end && !is_on_the_way)
            end = end_if_met(start, size, range->low_address ? range->low_address : range->address,
                             range->size);
    }
    return end;
}

/* A small BAR gets a page to itself, and keeps its place in it. */
static uint32_t find_room(const struct search *search, const struct pci_range *bar, uint64_t start,
                          uint64_t end)
{
    uint64_t size = greater(bar->size, PAGE_SIZE);

    for (uint64_t next = start;
         (start = align_up(next, size)) + size <= lesser(end, PCI_ADDRESSES_END);)
        if (!(next = end_of_obstacle(search, start, size)))
            return start + bar->address % PAGE_SIZE;
    return 0;
}

/* The next by size, so that the small ones, which hold registers, all fit. NULL at the end. */
static struct pci_range *high_bar_after(struct cards *cards, const struct pci_range *last)
{
    struct pci_range *next = NULL;

    FOR_EACH_PCI_RANGE (range, cards)
        if (is_high_bar(range) &&
            (!last || range->size > last->size || (range->size == last->size && range > last)) &&
            (!next || range->size < next->size))
            next = range;
    return next;
}

static uint32_t find_behind_bridge(struct search search, const struct pci_range *bar)
{
    uint8_t bus = PCI_BUS_OF(search.cards->each[bar->card].place);

    FOR_EACH_PCI_RANGE (range, search.cards)
        if (bus && range->bus_behind == bus && range->offset == PCI_BRIDGE_WINDOW)
            search.window = range;
    return search.window ? find_room(&search, bar, search.window->address,
                                     search.window->address + search.window->size)
                         : 0;
}

/* Best where a system that checks the windows would put it too. */
void cards_alias_high_bars(struct cards *cards, const struct memory_map *map, uint64_t ecam)
{
    const struct search search = {cards, map, ecam, NULL};

    cards->has_aliases = true;
    for (struct pci_range *bar = NULL; (bar = high_bar_after(cards, bar));)
        if (!(bar->low_address = find_behind_bridge(search, bar)) &&
            !(bar->low_address = find_room(&search, bar, cards_first_address(cards), FOUR_GIB)))
            bar->low_address = find_room(&search, bar, ISA_MEMORY_END, FOUR_GIB);
}

/* The painter knows the others by their addresses, or the firmware may, in SMM too. */
static bool can_move(const struct card *card)
{
    return !card->is_kept && !is_display(card) && card->class != PCI_CLASS_SMBUS &&
           card->class != PCI_CLASS_OTHER_SERIAL_BUS;
}

void cards_lower_high_bars(struct cards *cards, const struct memory_map *map, uint64_t ecam,
                           uint64_t aperture_end)
{
    const struct search search = {cards, map, ecam, NULL};
    uint64_t first = cards_first_address(cards);

    /* What follows ECAM is the chipset's. */
    if (ecam > first)
        aperture_end = lesser(aperture_end, ecam);
    for (struct pci_range *bar = NULL; (bar = high_bar_after(cards, bar));) {
        const struct card *card = &cards->each[bar->card];

        if (can_move(card))
            bar->low_address = PCI_BUS_OF(card->place)
                                   ? find_behind_bridge(search, bar)
                                   : find_room(&search, bar, first, aperture_end);
    }
}
