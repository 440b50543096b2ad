/* The IDE controller's PCI function, for drivers that scan for one, and its bus master's ports. */
#pragma once

#include "assist/devices/ata.h"

/* Bit 0 if a real function on bus 0 has the primary channel's legacy ports; bit 1, the secondary's.
 */
unsigned ide_channels_on_pci(void);

/* Before the exit. Returns false if bus 0 has no free slot, or there are no free ports. */
bool ide_function_find_room(void);

/* Before the two channels are powered on. */
void ide_function_start(struct ata_channel *both);
