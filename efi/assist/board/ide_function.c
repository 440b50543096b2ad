/*
 * Only the data ports stop the guest. The address is read from the real register, so that CF8h and
 * the reset register at CF9h are the machine's own.
 */
#include "assist/board/ide_function.h"

#include <hw/pci.h>

#include "assist/board/ports.h"
#include "assist/devices/pci_ide.h"

#define INTERFACE_PRIMARY_NATIVE   0x0100 /* in the class register */
#define INTERFACE_SECONDARY_NATIVE 0x0400
#define ADDRESS_OFFSET             0xfc
/* The slots below are a chipset's own, even where it hides what is in them. */
#define FIRST_SLOT 3

static struct pci_ide function;
static unsigned own_place; /* 0 if there is none */

unsigned ide_function_survey(void)
{
    unsigned taken = 0;

    for (unsigned place = 0; place < PCI_DEVICES * PCI_FUNCTIONS; place++) {
        uint32_t class = pci_read_dword(place, PCI_REGISTER_CLASS);

        if (class >> 16 == PCI_CLASS_IDE)
            taken |= (class & INTERFACE_PRIMARY_NATIVE ? 0 : 1) |
                     (class & INTERFACE_SECONDARY_NATIVE ? 0 : 2);
        if (class == UINT32_MAX && !own_place && place % PCI_FUNCTIONS == 0 &&
            place / PCI_FUNCTIONS >= FIRST_SLOT)
            own_place = place;
    }
    return taken;
}

static bool is_addressed(uint16_t port, uint8_t *offset)
{
    uint32_t address = inl(PCI_CONFIG_ADDRESS);

    *offset = (address & ADDRESS_OFFSET) + port - PCI_CONFIG_DATA;
    return address / PCI_CONFIG_SIZE == (PCI_CONFIG_ENABLE / PCI_CONFIG_SIZE | own_place);
}

static uint32_t read_data(uint16_t port, unsigned size)
{
    uint32_t value = 0;
    uint8_t offset;

    if (!is_addressed(port, &offset))
        return size == sizeof(uint8_t)    ? inb(port)
               : size == sizeof(uint16_t) ? inw(port)
                                          : inl(port);
    while (size--)
        value = value << 8 | pci_ide_read(&function, offset + size);
    return value;
}

static void write_data(uint16_t port, unsigned size, uint32_t value)
{
    uint8_t offset;

    if (is_addressed(port, &offset))
        for (; size--; value >>= 8)
            pci_ide_write(&function, offset++, value);
    else if (size == sizeof(uint8_t))
        outb(port, value);
    else if (size == sizeof(uint16_t))
        outw(port, value);
    else
        outl(port, value);
}

static uint8_t read_byte(uint16_t port)
{
    return read_data(port, sizeof(uint8_t));
}

static void write_byte(uint16_t port, uint8_t value)
{
    write_data(port, sizeof(value), value);
}

void ide_function_start(void)
{
    static const struct port_device data = {PCI_CONFIG_DATA, PCI_CONFIG_DATA + 3,    read_byte,
                                            write_byte,      .read_wide = read_data, write_data};

    pci_ide_reset(&function);
    if (own_place)
        ports_claim(&data);
}
