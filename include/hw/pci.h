/* PCI's configuration space, through mechanism 1. */
#pragma once

#include <x86/io.h>

#define PCI_CONFIG_ADDRESS 0xcf8
#define PCI_CONFIG_DATA    0xcfc
#define PCI_CONFIG_ENABLE  0x80000000
#define PCI_CONFIG_SIZE    0x100

#define PCI_DEVICES   32
#define PCI_FUNCTIONS 8

#define PCI_REGISTER_ID           0x00
#define PCI_REGISTER_COMMAND      0x04 /* below the status */
#define PCI_REGISTER_CLASS        0x08 /* above the revision's byte */
#define PCI_REGISTER_BAR(n)       (0x10 + 4 * (n))
#define PCI_REGISTER_CAPABILITIES 0x34
#define PCI_NO_VENDOR             0xffff
#define PCI_BARS                  6

#define PCI_COMMAND_IO         0x0001
#define PCI_COMMAND_MEMORY     0x0002
#define PCI_COMMAND_BUS_MASTER 0x0004
#define PCI_COMMAND_DECODING   (PCI_COMMAND_IO | PCI_COMMAND_MEMORY)

#define PCI_BAR_IO         0x1
#define PCI_BAR_IO_ADDRESS 0xfffc

/* A base class, or one above a subclass. */
#define PCI_CLASS_STORAGE 0x01
#define PCI_CLASS_NETWORK 0x02
#define PCI_CLASS_DISPLAY 0x03
#define PCI_CLASS_BRIDGE  0x06
#define PCI_CLASS_IDE     0x0101
#define PCI_CLASS_SD_HOST 0x0805
#define PCI_CLASS_USB     0x0c03

/* In an IDE controller's programming interface: the channel's ports are in BARs. */
#define PCI_IDE_NATIVE(channel) (1 << 2 * (channel))

/* A place is the bus above the device above the function. For printf, as lspci shows it: */
#define PCI_PLACE_FORMAT "%02x:%02x.%u"
#define PCI_PLACE_PARTS(place)                                                    \
    (place) / PCI_FUNCTIONS / PCI_DEVICES, (place) / PCI_FUNCTIONS % PCI_DEVICES, \
        (place) % PCI_FUNCTIONS

/* Returns the data port. */
static inline uint16_t pci_select(unsigned place, unsigned offset)
{
    outl(PCI_CONFIG_ADDRESS, PCI_CONFIG_ENABLE | place << 8 | (offset & ~(sizeof(uint32_t) - 1)));
    return PCI_CONFIG_DATA + offset % sizeof(uint32_t);
}

static inline uint32_t pci_read_dword(unsigned place, unsigned offset)
{
    return inl(pci_select(place, offset));
}
