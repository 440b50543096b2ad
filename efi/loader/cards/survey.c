#include "loader/cards/survey.h"

#include <hw/memory_map.h>

#include "acpi/tables.h"
#include "loader/firmware/pci.h"
#include "loader/keep/controllers.h"
#include "numbers.h"
#include "resident/owners/owners.h"

/* All but the board's own: 0 to 2, 8 and 13. */
#define IRQS_FOR_CARDS  0xdef8
#define WINDOW_BITS     0xfff0
#define WINDOW_SHIFT    16
#define BOTH_IDE_NATIVE (PCI_IDE_NATIVE(0) | PCI_IDE_NATIVE(1))

/* ACPI's QWORD Address Space Descriptor. */
struct __attribute__((packed)) bar_description {
    uint8_t unused[14];
    uint64_t address, last, translation, size;
};

/* The Platform Initialization specification, volume 2, "Global Coherency Domain Services". */
static const EFI_GUID dxe_services_guid = {
    0x05ad34ba, 0x6f02, 0x4214, {0x95, 0x2e, 0x4d, 0xa0, 0x39, 0x8e, 0x2b, 0xb9}};

#define GCD_MEMORY_MAPPED_IO 3

struct memory_space {
    uint64_t start, size, capabilities, attributes;
    uint32_t type;
    EFI_HANDLE image, device;
};

struct dxe_services {
    EFI_TABLE_HEADER header;
    void *add, *allocate, *free, *remove;
    EFI_STATUS(EFIAPI *describe)(uint64_t address, struct memory_space *space);
};

static void add_range(struct cards *cards, struct pci_range range)
{
    range.card = cards->count;
    if (range.size && cards->range_count < MAX_PCI_RANGES)
        cards->ranges[cards->range_count++] = range;
}

/* It is not measured again, as its device may be at work. Firmware numbers BARs in two ways. */
static uint64_t bar_size(EFI_PCI_IO_PROTOCOL *pci, unsigned number, uint64_t address)
{
    struct bar_description *description;
    uint64_t size = 0;

    for (number++; !size && number--;) {
        if (EFI_ERROR(pci->GetBarAttributes(pci, number, NULL, (void **)&description)))
            continue;
        size = description->address == address ? description->size : 0;
        boot_services->FreePool(description);
    }
    return size;
}

/* Returns the kinds of decoding that have addresses. */
static uint8_t read_bars(struct cards *cards, EFI_PCI_IO_PROTOCOL *pci, unsigned count)
{
    uint8_t placed = 0, unplaced = 0;

    for (unsigned i = 0; i < count; i++) {
        uint32_t bar = function_config(pci, PCI_REGISTER_BAR(i));
        struct pci_range range = {bar & ~PCI_BAR_FLAGS, .offset = PCI_REGISTER_BAR(i),
                                  .flags = bar & PCI_BAR_FLAGS};

        if (bar & PCI_BAR_IO) {
            *(bar & PCI_BAR_IO_ADDRESS ? &placed : &unplaced) |= PCI_COMMAND_IO;
            continue;
        }
        if (bar & PCI_BAR_64_BIT)
            range.address |= (uint64_t)function_config(pci, PCI_REGISTER_BAR(++i)) << 32;
        if (range.address) {
            range.size =
                bar_size(pci, (range.offset - PCI_REGISTER_BAR(0)) / sizeof(bar), range.address);
            add_range(cards, range);
        }
        if (bar)
            *(range.address ? &placed : &unplaced) |= PCI_COMMAND_MEMORY;
    }
    return placed & ~unplaced;
}

static void read_window(struct cards *cards, EFI_PCI_IO_PROTOCOL *pci, uint8_t offset)
{
    uint32_t window = function_config(pci, offset), last = window & WINDOW_BITS << WINDOW_SHIFT;
    uint32_t first = (window & WINDOW_BITS) << WINDOW_SHIFT;
    uint8_t bus = function_config(pci, PCI_BRIDGE_BUSES) >> BYTE_BITS;

    if (first && first <= last && bus)
        add_range(cards, (struct pci_range){first, last - first + MIB, .offset = offset,
                                            .bus_behind = bus});
}

static uint8_t routed_irq(EFI_PCI_IO_PROTOCOL *pci, uint8_t line)
{
    /* At the legacy ports, an IDE channel has an ISA line. */
    bool is_legacy =
        pci_is_of_class(pci, PCI_CLASS_IDE) && !(function_class(pci) & BOTH_IDE_NATIVE);

    return line < ISA_IRQS && IRQS_FOR_CARDS >> line & 1 && !is_legacy ? line : 0;
}

static void add_card(struct cards *cards, EFI_PCI_IO_PROTOCOL *pci)
{
    uint16_t class = function_class(pci) >> BYTE_BITS,
             interrupt = function_config(pci, PCI_REGISTER_LINE);
    uint8_t pin = interrupt >> BYTE_BITS;
    struct card card = {pci_place_of(pci), class, function_config(pci, PCI_REGISTER_ID),
                        pin <= PCI_PINS ? pin : 0, .is_kept = controller_find(pci)};

    card.irq = card.pin ? routed_irq(pci, interrupt) : 0;
    if (class == PCI_CLASS_PCI_BRIDGE) {
        read_bars(cards, pci, PCI_BRIDGE_BARS);
        read_window(cards, pci, PCI_BRIDGE_WINDOW);
        if (!function_config(pci, PCI_BRIDGE_PREFETCH_HIGH))
            read_window(cards, pci, PCI_BRIDGE_PREFETCH_WINDOW);
        card.command = PCI_COMMAND_DECODING | PCI_COMMAND_BUS_MASTER;
    } else if (class >> BYTE_BITS != PCI_CLASS_BRIDGE) {
        card.command = read_bars(cards, pci, PCI_BARS);
    }
    /* A second display would answer at the VGA's ports too. */
    if (card.is_kept || is_display(&card))
        card.command = 0;
    cards->each[cards->count++] = card;
}

void cards_survey(struct cards *cards)
{
    cards->count = cards->range_count = 0;
    cards->has_aliases = false;
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);
        UINTN segment, unused;

        if (!EFI_ERROR(pci->GetLocation(pci, &segment, &unused, &unused, &unused)) && !segment &&
            cards->count < MAX_CARDS)
            add_card(cards, pci);
    }
}

uint64_t pci_aperture_end(uint64_t address)
{
    const struct dxe_services *services = configuration_table(dxe_services_guid);
    struct memory_space space;

    while (services && !EFI_ERROR(services->describe(address, &space)) &&
           space.type == GCD_MEMORY_MAPPED_IO)
        address = space.start + space.size;
    return address;
}
