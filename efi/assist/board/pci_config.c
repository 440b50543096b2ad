/*
 * Only the data ports stop the guest. The address is read from the real register, so that CF8h and
 * the reset register at CF9h are the machine's own.
 */
#include "assist/board/pci_config.h"

#include <hw/pci.h>
#include <x86/registers.h>

#include "assist/board/ports.h"
#include "text/bytes.h"

#define ADDRESS_OFFSET 0xfc

static struct pci_stand_in *first;
static uint64_t ecam_start;

static uint32_t read_port(uint16_t port, unsigned size)
{
    return size == sizeof(uint8_t) ? inb(port) : size == sizeof(uint16_t) ? inw(port) : inl(port);
}

static void write_port(uint16_t port, unsigned size, uint32_t value)
{
    if (size == sizeof(uint8_t))
        outb(port, value);
    else if (size == sizeof(uint16_t))
        outw(port, value);
    else
        outl(port, value);
}

/* Registers past 256 have only this door. NULL if the host's tables do not reach it. */
static volatile void *in_ecam(uint16_t place, unsigned offset)
{
    return ecam_start && ecam_start < FOUR_GIB
               ? (void *)(ecam_start + (uint64_t)place * PAGE_SIZE + offset)
               : NULL;
}

uint32_t pci_real_read(uint16_t place, unsigned offset, unsigned size)
{
    if (offset >= PCI_CONFIG_SIZE) {
        volatile uint32_t *dword = in_ecam(place, align_down(offset, sizeof(*dword)));

        return dword ? *dword >> offset % sizeof(*dword) * BYTE_BITS : UINT32_MAX;
    }

    uint32_t guests = inl(PCI_CONFIG_ADDRESS), value = read_port(pci_select(place, offset), size);
    outl(PCI_CONFIG_ADDRESS, guests);
    return value;
}

void pci_real_write(uint16_t place, unsigned offset, unsigned size, uint32_t value)
{
    volatile void *memory = in_ecam(place, offset);

    if (offset < PCI_CONFIG_SIZE) {
        uint32_t guests = inl(PCI_CONFIG_ADDRESS);

        write_port(pci_select(place, offset), size, value);
        outl(PCI_CONFIG_ADDRESS, guests);
    } else if (memory && size == sizeof(uint8_t)) {
        *(volatile uint8_t *)memory = value;
    } else if (memory && size == sizeof(uint16_t)) {
        *(volatile uint16_t *)memory = value;
    } else if (memory) {
        *(volatile uint32_t *)memory = value;
    }
}

static struct pci_stand_in *stand_in_at(uint16_t place)
{
    struct pci_stand_in *each = first;

    while (each && each->place != place)
        each = each->next;
    return each;
}

/* In pieces that are aligned to their size. */
static void access(struct pci_stand_in *function, unsigned offset, uint8_t *bytes, size_t size,
                   bool is_write)
{
    for (unsigned piece; size; offset += piece, bytes += piece, size -= piece) {
        uint32_t value = 0;

        for (piece = sizeof(value); piece > size || offset % piece;)
            piece /= 2;
        if (is_write) {
            memcpy(&value, bytes, piece);
            function->write(function, offset, piece, value);
        } else {
            value = function->read(function, offset, piece);
            memcpy(bytes, &value, piece);
        }
    }
}

/* Returns false if the address is that of no stand-in. */
static bool access_by_port(uint16_t port, uint32_t *value, unsigned size, bool is_write)
{
    uint32_t address = inl(PCI_CONFIG_ADDRESS);
    struct pci_stand_in *function =
        address & PCI_CONFIG_ENABLE ? stand_in_at(address / PCI_CONFIG_SIZE) : NULL;
    unsigned within = port - PCI_CONFIG_DATA;

    if (function)
        access(function, (address & ADDRESS_OFFSET) + within, (uint8_t *)value,
               lesser(size, sizeof(*value) - within), is_write);
    return function;
}

static uint32_t read_data(uint16_t port, unsigned size)
{
    uint32_t value = 0;

    return access_by_port(port, &value, size, false) ? value : read_port(port, size);
}

static void write_data(uint16_t port, unsigned size, uint32_t value)
{
    if (!access_by_port(port, &value, size, true))
        write_port(port, size, value);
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
    access(stand_in_at((address - ecam_start) / PAGE_SIZE), address % PAGE_SIZE, to, size, false);
}

static void write_page(uint64_t address, const void *from, size_t size)
{
    access(stand_in_at((address - ecam_start) / PAGE_SIZE), address % PAGE_SIZE, (void *)from, size,
           true);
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
