/*
 * Only the data ports stop the guest. The address is read from the real register, so that CF8h and
 * the reset register at CF9h are the machine's own.
 */
#include "assist/board/pci_config.h"

#include <hw/pci.h>
#include <x86/registers.h>

#include "assist/board/ports.h"

#define ADDRESS_OFFSET 0xfc

static struct pci_stand_in *first;
static uint64_t ecam_start;

static const struct pci_stand_in *stand_in_at(uint16_t place)
{
    const struct pci_stand_in *each = first;

    while (each && each->place != place)
        each = each->next;
    return each;
}

static const struct pci_stand_in *addressed(uint16_t port, unsigned *offset)
{
    uint32_t address = inl(PCI_CONFIG_ADDRESS);

    *offset = (address & ADDRESS_OFFSET) + port - PCI_CONFIG_DATA;
    return address & PCI_CONFIG_ENABLE ? stand_in_at(address / PCI_CONFIG_SIZE) : NULL;
}

static uint32_t read_data(uint16_t port, unsigned size)
{
    unsigned offset;
    const struct pci_stand_in *function = addressed(port, &offset);
    uint32_t value = 0;

    if (!function)
        return size == sizeof(uint8_t)    ? inb(port)
               : size == sizeof(uint16_t) ? inw(port)
                                          : inl(port);
    function->read(offset, (uint8_t *)&value, size);
    return value;
}

static void write_data(uint16_t port, unsigned size, uint32_t value)
{
    unsigned offset;
    const struct pci_stand_in *function = addressed(port, &offset);

    if (function)
        function->write(offset, (uint8_t *)&value, size);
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

static void read_page(uint64_t address, void *to, size_t size)
{
    stand_in_at((address - ecam_start) / PAGE_SIZE)->read(address % PAGE_SIZE, to, size);
}

static void write_page(uint64_t address, const void *from, size_t size)
{
    stand_in_at((address - ecam_start) / PAGE_SIZE)->write(address % PAGE_SIZE, from, size);
}

void pci_config_start(uint64_t ecam)
{
    for (; first; first = first->next)
        memory_release(&first->page);
    ecam_start = ecam;
}

bool pci_config_claim(struct pci_stand_in *function)
{
    static const struct port_device data = {PCI_CONFIG_DATA, PCI_CONFIG_DATA + 3,    read_byte,
                                            write_byte,      .read_wide = read_data, write_data};
    uint64_t page = ecam_start + (uint64_t)function->place * PAGE_SIZE;

    function->page = (struct memory_device){page, page + PAGE_SIZE, read_page, write_page};
    function->next = first;
    first = function;
    ports_claim(&data);
    return !ecam_start || memory_claim(&function->page);
}
