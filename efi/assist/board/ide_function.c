#include "assist/board/ide_function.h"

#include <hw/pci.h>

#include "assist/board/pci_config.h"
#include "assist/board/ports.h"
#include "assist/devices/pci_ide.h"
#include "numbers.h"

#define PLACES_ON_A_BUS (PCI_DEVICES * PCI_FUNCTIONS)
/* The slots below are a chipset's own, even where it hides what is in them. */
#define FIRST_SLOT 3

/* PCI's ports are handed out from here up. ISA cards repeat themselves between the steps. */
#define FIRST_PCI_PORT 0x1000
#define PORT_STEP      0x400
#define LARGEST_IO_BAR 0x100

#define WINDOW_BITS 0xf0

static struct pci_ide function;
static struct pci_stand_in stand_in;
static struct port_device ports;
static uint16_t first_port;
static struct ata_channel *channels;

static uint32_t class_at(unsigned place)
{
    return pci_read_dword(place, PCI_REGISTER_CLASS) >> BYTE_BITS;
}

unsigned ide_channels_on_pci(void)
{
    unsigned taken = 0;

    for (unsigned place = 0; place < PLACES_ON_A_BUS; place++) {
        uint32_t class = class_at(place);

        for (unsigned i = 0; class >> BYTE_BITS == PCI_CLASS_IDE && i < 2; i++)
            taken |= !(class & PCI_IDE_NATIVE(i)) << i;
    }
    return taken;
}

static bool is_empty(unsigned place)
{
    return pci_read_dword(place, PCI_REGISTER_CLASS) == UINT32_MAX;
}

static bool may_decode(unsigned place, uint16_t port)
{
    bool is_bridge = class_at(place) >> BYTE_BITS == PCI_CLASS_PCI_BRIDGE;
    uint32_t window = pci_read_dword(place, PCI_BRIDGE_IO_WINDOW);
    uint32_t block = port >> BYTE_BITS & WINDOW_BITS;

    for (unsigned i = 0; i < (is_bridge ? PCI_BRIDGE_BARS : PCI_BARS); i++) {
        uint32_t bar = pci_read_dword(place, PCI_REGISTER_BAR(i));

        if (bar & PCI_BAR_IO && (uint16_t)bar / LARGEST_IO_BAR == port / LARGEST_IO_BAR)
            return true;
    }
    return is_bridge && block >= (window & WINDOW_BITS) &&
           block <= (window >> BYTE_BITS & WINDOW_BITS);
}

/* A chipset has ranges that no BAR shows, so the ports are tried too. */
static bool is_free(uint16_t port)
{
    for (unsigned place = 0; place < PLACES_ON_A_BUS; place++)
        if (!is_empty(place) && may_decode(place, port))
            return false;
    return inl(port) == UINT32_MAX;
}

bool ide_function_find_room(void)
{
    unsigned place = FIRST_SLOT * PCI_FUNCTIONS;

    while (place < PLACES_ON_A_BUS && !is_empty(place))
        place += PCI_FUNCTIONS;
    stand_in.place = place;
    for (first_port = PORTS - PORT_STEP; first_port >= FIRST_PCI_PORT; first_port -= PORT_STEP)
        if (is_free(first_port))
            return place < PLACES_ON_A_BUS;
    return false;
}

static struct ata_channel *channel_at(uint16_t port)
{
    return &channels[port % BUS_MASTER_PORTS / BUS_MASTER_CHANNEL_PORTS];
}

static uint8_t read_port(uint16_t port)
{
    return bus_master_read(channel_at(port), port % BUS_MASTER_CHANNEL_PORTS);
}

static void write_port(uint16_t port, uint8_t value)
{
    bus_master_write(channel_at(port), port % BUS_MASTER_CHANNEL_PORTS, value);
}

static void follow_bar(void)
{
    uint16_t port = pci_ide_bus_master_port(&function);

    ports_release(&ports);
    ports = (struct port_device){port, port + BUS_MASTER_PORTS - 1, .read = read_port, write_port};
    if (port && ports_are_unclaimed(&ports))
        ports_claim(&ports);
}

static uint32_t read_config(__attribute__((unused)) struct pci_stand_in *self, unsigned offset,
                            unsigned size)
{
    uint32_t value = 0;

    while (size--)
        value = value << BYTE_BITS | pci_ide_read(&function, offset + size);
    return value;
}

static void write_config(__attribute__((unused)) struct pci_stand_in *self, unsigned offset,
                         unsigned size, uint32_t value)
{
    for (; size--; value >>= BYTE_BITS)
        pci_ide_write(&function, offset++, value);
    follow_bar();
}

static void *reach(uint32_t address)
{
    return pci_ide_may_master(&function) ? memory_for_dma(address) : NULL;
}

void ide_function_start(struct ata_channel *both)
{
    channels = both;
    both[0].bus_master.reach = both[1].bus_master.reach = reach;
    pci_ide_reset(&function, first_port);
    follow_bar();
    stand_in.read = read_config;
    stand_in.write = write_config;
    pci_config_claim(&stand_in);
}
