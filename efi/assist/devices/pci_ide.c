/* The 82371SB's data sheet, "PCI Configuration Registers: IDE Interface". */
#include "assist/devices/pci_ide.h"

#include <hw/bus_master.h>
#include <hw/pci.h>

#include "numbers.h"

enum offset {
    VID = 0x00,
    DID = 0x02,
    PCICMD = 0x04,
    PCISTS = 0x06,
    PI = 0x09,
    SUBC = 0x0a, /* and the base class */
    MLT = 0x0d,
    BMIBA = PCI_REGISTER_BAR(BUS_MASTER_BAR),
    IDETIM = 0x40, /* a word for each channel */
};

#define PIIX3_IDE     0x7010
#define PCISTS_MEDIUM 0x0280 /* DEVSEL's timing, and fast back-to-back */
#define PI_BUS_MASTER 0x80
#define MLT_BITS      0xf0
#define IDETIM_IDE    0x8000 /* the channel is decoded */

static void put_word(struct pci_ide *function, enum offset offset, uint16_t value)
{
    __builtin_memcpy(function->registers + offset, &value, sizeof(value));
}

void pci_ide_reset(struct pci_ide *function, uint16_t bus_master_port)
{
    *function = (struct pci_ide){.registers[PI] = PI_BUS_MASTER};
    put_word(function, VID, PCI_VENDOR_INTEL);
    put_word(function, DID, PIIX3_IDE);
    put_word(function, PCICMD, PCI_COMMAND_IO | PCI_COMMAND_BUS_MASTER);
    put_word(function, PCISTS, PCISTS_MEDIUM);
    put_word(function, SUBC, PCI_CLASS_IDE);
    put_word(function, BMIBA, bus_master_port | PCI_BAR_IO);
    put_word(function, IDETIM, IDETIM_IDE);
    put_word(function, IDETIM + 2, IDETIM_IDE);
}

uint8_t pci_ide_read(const struct pci_ide *function, unsigned offset)
{
    return offset < PCI_IDE_REGISTERS ? function->registers[offset] : 0;
}

/* Timings are kept, to no effect. The channels' own ports cannot be switched off. */
static uint8_t writable_bits(unsigned offset)
{
    switch (offset) {
    case PCICMD:
        return PCI_COMMAND_IO | PCI_COMMAND_BUS_MASTER;
    case MLT:
        return MLT_BITS;
    case BMIBA:
        return (uint8_t)-BUS_MASTER_PORTS;
    case IDETIM + 1:
    case IDETIM + 3:
        return (uint8_t) ~(IDETIM_IDE >> BYTE_BITS);
    default:
        return offset == BMIBA + 1 || offset >= IDETIM ? UINT8_MAX : 0;
    }
}

void pci_ide_write(struct pci_ide *function, unsigned offset, uint8_t value)
{
    if (offset < PCI_IDE_REGISTERS)
        function->registers[offset] ^=
            (function->registers[offset] ^ value) & writable_bits(offset);
}

uint16_t pci_ide_bus_master_port(const struct pci_ide *function)
{
    const uint8_t *registers = function->registers;

    if (!(registers[PCICMD] & PCI_COMMAND_IO))
        return 0;
    return (registers[BMIBA + 1] << BYTE_BITS | registers[BMIBA]) & PCI_BAR_IO_ADDRESS;
}

bool pci_ide_may_master(const struct pci_ide *function)
{
    return function->registers[PCICMD] & PCI_COMMAND_BUS_MASTER;
}
