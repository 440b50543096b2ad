/* The $PIR table. */
#pragma once

#include <hw/pci_routes.h>

#include "plan/cards.h"

#define PCI_ROUTES_ROOM \
    (sizeof(struct pci_routes_header) + MAX_CARDS * sizeof(struct pci_slot_routes))

void pci_routes_write(struct pci_routes_header *table, const struct cards *cards);
