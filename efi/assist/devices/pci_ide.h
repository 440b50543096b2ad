/*
 * The configuration space of a PCI IDE function with both channels at the legacy ports. It has the
 * PIIX3's numbers, as drivers choose by them.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define PCI_IDE_REGISTERS 0x4c

struct pci_ide {
    uint8_t registers[PCI_IDE_REGISTERS];
};

void pci_ide_reset(struct pci_ide *function, uint16_t bus_master_port);
uint8_t pci_ide_read(const struct pci_ide *function, unsigned offset);
void pci_ide_write(struct pci_ide *function, unsigned offset, uint8_t value);

/* Where the bus master's registers are now. 0 while they are switched off. */
uint16_t pci_ide_bus_master_port(const struct pci_ide *function);

bool pci_ide_may_master(const struct pci_ide *function);
