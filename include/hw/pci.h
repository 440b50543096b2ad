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
#define PCI_REGISTER_HEADER       0x0e
#define PCI_REGISTER_BAR(n)       (0x10 + 4 * (n))
#define PCI_REGISTER_CAPABILITIES 0x34
#define PCI_REGISTER_LINE         0x3c /* Interrupt Line, below Interrupt Pin */
#define PCI_HEADER_SIZE           0x40
#define PCI_HEADER_MANY_FUNCTIONS 0x80
#define PCI_PINS                  4
#define PCI_NO_VENDOR             0xffff
#define PCI_VENDOR_INTEL          0x8086
#define PCI_BARS                  6

#define PCI_COMMAND_IO           0x0001
#define PCI_COMMAND_MEMORY       0x0002
#define PCI_COMMAND_BUS_MASTER   0x0004
#define PCI_COMMAND_NO_INTERRUPT 0x0400
#define PCI_STATUS_INTERRUPT     0x00080000 /* in the same doubleword */
#define PCI_COMMAND_DECODING     (PCI_COMMAND_IO | PCI_COMMAND_MEMORY)

#define PCI_BAR_IO           0x1
#define PCI_BAR_IO_ADDRESS   0xfffc
#define PCI_BAR_64_BIT       0x4
#define PCI_BAR_PREFETCHABLE 0x8
#define PCI_BAR_FLAGS        0xf /* of one for memory */

/* A PCI-to-PCI bridge's header. */
#define PCI_BRIDGE_BARS            2
#define PCI_BRIDGE_BUSES           0x18 /* a byte for its own, and one for the bus behind it */
#define PCI_BRIDGE_IO_WINDOW       0x1c /* a byte for the first 4 KiB in it, and one for the last */
#define PCI_BRIDGE_WINDOW          0x20 /* a word for the first MiB in it, and one for the last */
#define PCI_BRIDGE_PREFETCH_WINDOW 0x24
#define PCI_BRIDGE_PREFETCH_HIGH   0x28

/* A base class, or one above a subclass. */
#define PCI_CLASS_STORAGE          0x01
#define PCI_CLASS_NETWORK          0x02
#define PCI_CLASS_DISPLAY          0x03
#define PCI_CLASS_BRIDGE           0x06
#define PCI_CLASS_IDE              0x0101
#define PCI_CLASS_VGA              0x0300
#define PCI_CLASS_OTHER_DISPLAY    0x0380
#define PCI_CLASS_PCI_BRIDGE       0x0604
#define PCI_CLASS_SD_HOST          0x0805
#define PCI_CLASS_USB              0x0c03
#define PCI_CLASS_SMBUS            0x0c05
#define PCI_CLASS_OTHER_SERIAL_BUS 0x0c80 /* Intel's I2C and flash controllers */

/* In an IDE controller's programming interface: the channel's ports are in BARs. */
#define PCI_IDE_NATIVE(channel) (1 << 2 * (channel))

/* A place is the bus above the device above the function. For printf, as lspci shows it: */
#define PCI_PLACE_FORMAT "%02x:%02x.%u"
#define PCI_PLACE_PARTS(place)                                                    \
    (place) / PCI_FUNCTIONS / PCI_DEVICES, (place) / PCI_FUNCTIONS % PCI_DEVICES, \
        (place) % PCI_FUNCTIONS

#define PCI_BUS_OF(place) ((place) / PCI_FUNCTIONS / PCI_DEVICES)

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
