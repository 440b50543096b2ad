#include "assist/devices/pci_ide.h"

#include <hw/pci.h>

enum offset {
    VID = 0x00,
    DID = 0x02,
    PCICMD = 0x04,
    PCISTS = 0x06,
    SUBC = 0x0a,   /* and the base class */
    IDETIM = 0x40, /* a word for each channel */
};

#define VENDOR_INTEL  0x8086
#define PIIX3_IDE     0x7010
#define PCICMD_IOSE   0x01
#define PCISTS_MEDIUM 0x0280 /* DEVSEL's timing, and fast back-to-back */
#define IDETIM_IDE    0x8000 /* the channel is decoded */

static void put_word(struct pci_ide *function, enum offset offset, uint16_t value)
{
    __builtin_memcpy(function->registers + offset, &value, sizeof(value));
}

void pci_ide_reset(struct pci_ide *function)
{
    *function = (struct pci_ide){0};
    put_word(function, VID, VENDOR_INTEL);
    put_word(function, DID, PIIX3_IDE);
    put_word(function, PCICMD, PCICMD_IOSE);
    put_word(function, PCISTS, PCISTS_MEDIUM);
    put_word(function, SUBC, PCI_CLASS_IDE);
    put_word(function, IDETIM, IDETIM_IDE);
    put_word(function, IDETIM + 2, IDETIM_IDE);
}

uint8_t pci_ide_read(const struct pci_ide *function, uint8_t offset)
{
    return offset < PCI_IDE_REGISTERS ? function->registers[offset] : 0;
}

/* Timings are kept, to no effect. The ports cannot be moved or switched off. */
void pci_ide_write(struct pci_ide *function, uint8_t offset, uint8_t value)
{
    if (offset >= IDETIM && offset < PCI_IDE_REGISTERS)
        function->registers[offset] = offset % 2 ? value | IDETIM_IDE >> 8 : value;
}
