/* PCI's configuration space, through mechanism 1. */
#pragma once

#include <x86/io.h>

#define PCI_CONFIG_ADDRESS 0xcf8
#define PCI_CONFIG_DATA    0xcfc
#define PCI_CONFIG_ENABLE  0x80000000
#define PCI_CONFIG_SIZE    0x100

#define PCI_DEVICES   32
#define PCI_FUNCTIONS 8

#define PCI_REGISTER_ID    0x00
#define PCI_REGISTER_CLASS 0x08 /* above the revision's byte */
#define PCI_NO_VENDOR      0xffff

/* A place is the bus above the device above the function. Returns the data port. */
static inline uint16_t pci_select(unsigned place, unsigned offset)
{
    outl(PCI_CONFIG_ADDRESS, PCI_CONFIG_ENABLE | place << 8 | (offset & ~(sizeof(uint32_t) - 1)));
    return PCI_CONFIG_DATA + offset % sizeof(uint32_t);
}

static inline uint32_t pci_read_dword(unsigned place, unsigned offset)
{
    return inl(pci_select(place, offset));
}
