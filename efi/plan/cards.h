/* The machine's PCI functions, and what is to be done for them that a BIOS would do. */
#pragma once

#include <hw/pci.h>
#include <stdbool.h>
#include <stddef.h>

#define MAX_CARDS      128
#define MAX_PCI_RANGES 256

struct card {
    uint16_t place, class, vendor;
    uint8_t pin;     /* 1 for INTA#; 0 if it has none */
    uint8_t irq;     /* 0 if it has no route */
    uint8_t command; /* the bits that are to be switched on */
    bool is_relayed; /* no wire leads to that IRQ: the assist raises it */
    bool is_kept;    /* by the firmware or the assist, which count on its addresses */
};

/* The memory of a BAR, or one of a bridge's windows. */
struct pci_range {
    uint64_t address, size;
    uint32_t low_address; /* where the payload is to find one that is above 4 GiB, or 0 */
    uint16_t card;        /* an index */
    uint8_t offset;       /* of its register */
    uint8_t flags;        /* a BAR's */
    uint8_t bus_behind;   /* a window's; 0 for a BAR */
};

struct cards {
    struct card each[MAX_CARDS];
    struct pci_range ranges[MAX_PCI_RANGES];
    size_t count, range_count;
    bool has_aliases; /* low addresses are nested mappings, and no BAR really moves */
};

#define FOR_EACH_CARD(card, cards)                                                                \
    for (typeof (&*(cards)->each)(card) = (cards)->each; (card) < (cards)->each + (cards)->count; \
         (card)++)

#define FOR_EACH_PCI_RANGE(range, cards)                      \
    for (typeof (&*(cards)->ranges)(range) = (cards)->ranges; \
         (range) < (cards)->ranges + (cards)->range_count; (range)++)

static inline bool is_display(const struct card *card)
{
    return card->class >> 8 == PCI_CLASS_DISPLAY;
}

static inline bool is_high_bar(const struct pci_range *range)
{
    return !range->bus_behind && range->address > UINT32_MAX;
}

/* A bit for each IRQ that a card has. */
static inline uint16_t cards_irqs(const struct cards *cards)
{
    uint16_t irqs = 0;

    FOR_EACH_CARD (card, cards)
        irqs |= card->irq ? 1 << card->irq : 0;
    return irqs;
}
