/* What the firmware has made of the PCI functions. */
#pragma once

#include "plan/cards.h"

/* Those of segment 0, which is all that a BIOS knows. */
void cards_survey(struct cards *cards);

/* Where the addresses that the firmware has given to PCI end, from one of them on. */
uint64_t pci_aperture_end(uint64_t address);
