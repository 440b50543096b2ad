/* PCI configuration space, through mechanism 1. */
#pragma once

#include <x86/io.h>

#define PCI_CONFIG_ADDRESS 0xcf8
#define PCI_CONFIG_DATA    0xcfc
#define PCI_CONFIG_ENABLE  0x80000000

/* A place is the bus above the device above the function. Returns the register's data port. */
static inline uint16_t pci_select_register(unsigned place, unsigned offset)
{
    outl(PCI_CONFIG_ADDRESS, PCI_CONFIG_ENABLE | place << 8 | (offset & ~(sizeof(uint32_t) - 1)));
    return PCI_CONFIG_DATA + offset % sizeof(uint32_t);
}
