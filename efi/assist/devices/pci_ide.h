/*
 * The configuration space of a PCI IDE function with both channels at the legacy ports. It has the
 * PIIX3's numbers, as drivers choose by them, but no bus master.
 */
#pragma once

#include <stdint.h>

#define PCI_IDE_REGISTERS 0x44

struct pci_ide {
    uint8_t registers[PCI_IDE_REGISTERS];
};

void pci_ide_reset(struct pci_ide *function);
uint8_t pci_ide_read(const struct pci_ide *function, uint8_t offset);
void pci_ide_write(struct pci_ide *function, uint8_t offset, uint8_t value);
