/* Fills the table of resident/owners/owners.h. */
#pragma once

#include "resident/owners/owners.h"

/* What a controller is, and where its registers are. `may_do_damage` matters for an unknown kind.
 */
struct controller controller_describe(EFI_PCI_IO_PROTOCOL *pci, bool may_do_damage);

/* NULL unless it is the firmware's. */
struct controller *controller_find(const EFI_PCI_IO_PROTOCOL *pci);

/* Makes it the firmware's. NULL if the table is full. */
struct controller *controller_keep(EFI_PCI_IO_PROTOCOL *pci, bool may_do_damage);
