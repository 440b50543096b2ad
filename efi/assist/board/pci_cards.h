/* The real cards that the guest sees otherwise than they are, and the VGA's PCI function. */
#pragma once

#include "plan/plan.h"

extern const size_t pci_cards_memory_size;

/* It runs again when a fresh BIOS has to print a report. */
void pci_cards_start(const struct plan *plan, const struct handoff *handoff, void *memory);
