/* IRQs for the cards that have none, and places below 4 GiB for the BARs that are above. */
#pragma once

#include "memory/map.h"
#include "plan/cards.h"

/* From here up, the chipset and the processor have their own registers. */
#define PCI_ADDRESSES_END 0xfc000000
#define ECAM_SIZE         0x10000000

/* `taken` has a bit for each IRQ that a stand-in uses. */
void cards_relay_irqs(struct cards *cards, uint16_t taken);

/* The lowest address that the firmware has given out, or PCI_ADDRESSES_END. */
uint64_t cards_first_address(const struct cards *cards);

/* For nested paging, to which any address will do that neither the map nor a device has. */
void cards_alias_high_bars(struct cards *cards, const struct memory_map *map, uint64_t ecam);

/* For a real move: into the window of the card's bridge, or on bus 0 below `aperture_end`. */
void cards_lower_high_bars(struct cards *cards, const struct memory_map *map, uint64_t ecam,
                           uint64_t aperture_end);
