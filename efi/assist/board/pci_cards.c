/*
 * A BAR here is a nested mapping. The guest sizes it and moves it, and the real one stays where
 * the firmware's driver and the painter expect it.
 */
#include "assist/board/pci_cards.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "assist/board/pci_config.h"
#include "assist/devices/pci_shadow.h"

#define MAX_SHADOWED 48

#define MOST_ADDRESSES (1ULL << 46)
#define BOCHS_ADAPTER  0x11111234 /* whose registers the VGA's model has */
#define LAST_SLOT      (PCI_DEVICES - 2)
#define CLASS_OFFSET   (PCI_REGISTER_CLASS + 2)
#define CHIPS_START    0xfec00000 /* the APICs, the HPET and the firmware's flash, up to 4 GiB */

struct alias {
    uint64_t real, size;
    uint32_t first_at;  /* the loader has found it free, though E820h may span it */
    uint64_t mapped_at; /* 0 if nowhere */
    uint8_t offset;
};

struct shadowed {
    struct pci_stand_in stand_in; /* first, for the casts below */
    struct pci_shadow shadow;
    struct alias aliases[PCI_BARS];
    unsigned alias_count;
    bool is_real; /* what the shadow does not cover; else that is zeros */
};

const size_t pci_cards_memory_size = MAX_SHADOWED * sizeof(struct shadowed);

static struct shadowed *all;
static size_t count;
static const struct e820_entry *ranges;
static size_t range_count;

/* A BAR passes through any value as it is measured or half written. */
static bool is_free(uint64_t start, uint64_t size)
{
    if (start < EXTENDED_MEMORY || start >= MOST_ADDRESSES ||
        (start < FOUR_GIB && start + size > CHIPS_START))
        return false;
    for (size_t i = 0; i < range_count; i++)
        if (ranges[i].start < start + size && start < ranges[i].start + ranges[i].size)
            return false;
    return true;
}

static void map_alias(struct alias *alias, uint64_t address, uint64_t to)
{
    memory_divert(align_down(address, PAGE_SIZE), align_up(alias->size, PAGE_SIZE),
                  align_down(to, PAGE_SIZE));
}

static bool has_moved(const struct shadowed *card, struct alias *alias)
{
    uint64_t address = pci_shadow_bar_address(&card->shadow, alias->offset), old = alias->mapped_at;
    bool can_map = address != alias->real && (address ^ alias->real) % PAGE_SIZE == 0 &&
                   (address == alias->first_at || is_free(address, alias->size));

    alias->mapped_at = can_map ? address : 0;
    if (old && old != alias->mapped_at)
        map_alias(alias, old, old);
    return old != alias->mapped_at;
}

/* The one that has moved may have been on top of another. */
static void follow_bars(struct shadowed *card)
{
    bool has_changed = false;

    for (unsigned i = 0; i < card->alias_count; i++)
        has_changed |= has_moved(card, &card->aliases[i]);
    for (card = all; has_changed && card < all + count; card++)
        for (struct alias *alias = card->aliases; alias < card->aliases + card->alias_count;
             alias++)
            if (alias->mapped_at)
                map_alias(alias, alias->mapped_at, alias->real);
}

static uint32_t read_config(struct pci_stand_in *self, unsigned offset, unsigned size)
{
    const struct shadowed *card = (struct shadowed *)self;

    return pci_shadow_read(&card->shadow, offset, size,
                           card->is_real ? pci_real_read(self->place, offset, size) : 0);
}

static void write_config(struct pci_stand_in *self, unsigned offset, unsigned size, uint32_t value)
{
    struct shadowed *card = (struct shadowed *)self;

    if (!pci_shadow_write(&card->shadow, offset, size, value))
        follow_bars(card);
    else if (card->is_real)
        pci_real_write(self->place, offset, size, value);
}

/* NULL if there are too many. */
static struct shadowed *shadowed_at(uint16_t place)
{
    for (size_t i = 0; i < count; i++)
        if (all[i].stand_in.place == place)
            return &all[i];
    if (count == MAX_SHADOWED)
        return NULL;
    all[count] = (struct shadowed){{place, .read = read_config, write_config}, .is_real = true};
    return &all[count++];
}

static void add_alias(struct shadowed *card, const struct pci_range *bar)
{
    pci_shadow_add_bar(&card->shadow, bar->offset,
                       bar->low_address ? bar->low_address : bar->address, bar->size, bar->flags);
    card->aliases[card->alias_count++] =
        (struct alias){bar->address, bar->size, bar->low_address, 0, bar->offset};
}

/* In the place of the adapter that is painted on, which is the host's. Else in a free slot. */
static uint16_t place_for_vga(const struct cards *cards, uint64_t framebuffer)
{
    uint16_t place = LAST_SLOT * PCI_FUNCTIONS;

    FOR_EACH_PCI_RANGE (range, cards)
        if (!range->bus_behind && framebuffer - range->address < range->size)
            return cards->each[range->card].place;
    while (place && pci_real_read(place, PCI_REGISTER_ID, sizeof(uint32_t)) != UINT32_MAX)
        place -= PCI_FUNCTIONS;
    return place;
}

static void add_vga(const struct plan *plan)
{
    const struct display *display = &plan->display.display;
    uint16_t place = place_for_vga(plan->description.cards, plan->display.framebuffer_start);
    struct shadowed *vga = place ? shadowed_at(place) : NULL;
    uint8_t header = pci_real_read(place, PCI_REGISTER_HEADER, 1);

    if (!vga)
        return;
    vga->is_real = false;
    pci_shadow_cover(&vga->shadow, PCI_REGISTER_ID, sizeof(uint32_t), BOCHS_ADAPTER, 0);
    pci_shadow_cover(&vga->shadow, PCI_REGISTER_COMMAND, sizeof(uint16_t), PCI_COMMAND_DECODING,
                     PCI_COMMAND_DECODING);
    pci_shadow_cover(&vga->shadow, CLASS_OFFSET, sizeof(uint16_t), PCI_CLASS_VGA, 0);
    pci_shadow_cover(&vga->shadow, PCI_REGISTER_LINE, 1, 0, UINT8_MAX);
    pci_shadow_cover(&vga->shadow, PCI_REGISTER_HEADER, 1,
                     header == UINT8_MAX ? 0 : header & PCI_HEADER_MANY_FUNCTIONS, 0);
    add_alias(vga, &(struct pci_range){
                       display->linear_mode.address, power_of_two_from(display->video_memory),
                       .offset = PCI_REGISTER_BAR(0), .flags = PCI_BAR_PREFETCHABLE});
    vga->aliases->size = display->video_memory;
}

static void choose(const struct plan *plan)
{
    const struct cards *cards = plan->description.cards;
    bool has_vga = plan->description.stands_in[STAND_IN_VGA];
    struct shadowed *shadowed;

    if (has_vga)
        add_vga(plan);
    FOR_EACH_PCI_RANGE (range, cards) {
        const struct card *card = &cards->each[range->card];

        if (!range->bus_behind && (range->low_address || card->is_kept) &&
            (shadowed = shadowed_at(card->place)) && shadowed->is_real)
            add_alias(shadowed, range);
    }
    /* The VGA's ports no longer lead to these. */
    FOR_EACH_CARD (card, cards)
        if (has_vga && card->class == PCI_CLASS_VGA && (shadowed = shadowed_at(card->place)) &&
            shadowed->is_real)
            pci_shadow_cover(&shadowed->shadow, CLASS_OFFSET, sizeof(uint16_t),
                             PCI_CLASS_OTHER_DISPLAY, 0);
}

void pci_cards_start(const struct plan *plan, const struct handoff *handoff, void *memory)
{
    ranges = plan->e820;
    range_count = handoff->memory.entry_count;
    if (!all) {
        all = memory;
        choose(plan);
    }
    for (struct shadowed *card = all; card < all + count; card++) {
        pci_config_claim(&card->stand_in);
        follow_bars(card);
    }
}
