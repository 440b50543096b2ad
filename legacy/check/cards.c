/* The PCI cards, as a DOS driver or a flash tool finds them. */
#include <hw/pci.h>

#include "machine_check.h"

#define PCI_BIOS_CHECK 0xb101
#define IRQS           16

static bool has_high_bar(unsigned place)
{
    for (unsigned i = 0; i < PCI_BARS - 1; i++) {
        uint32_t bar = pci_read_dword(place, PCI_REGISTER_BAR(i));

        if ((bar & (PCI_BAR_IO | PCI_BAR_64_BIT)) == PCI_BAR_64_BIT &&
            pci_read_dword(place, PCI_REGISTER_BAR(++i)))
            return true;
    }
    return false;
}

static void check_card(unsigned place, uint32_t id)
{
    uint16_t interrupt = pci_read_dword(place, PCI_REGISTER_LINE);
    uint8_t line = interrupt, pin = interrupt >> 8;
    bool lacks_irq = pin && (!line || line >= IRQS), is_high = has_high_bar(place);
    char irq[sizeof("needs no IRQ")];

    snprintf(irq, sizeof(irq), !pin ? "needs no IRQ" : lacks_irq ? "has no IRQ" : "IRQ %u", line);
    record(lacks_irq || is_high ? SKIP : OK, PCI_PLACE_FORMAT " %04X:%04X, %s%s",
           PCI_PLACE_PARTS(place), (uint16_t)id, id >> 16, irq, is_high ? ", above 4 GiB" : "");
}

void check_cards(void)
{
    struct real_registers found = {.eax = PCI_BIOS_CHECK};

    real_interrupt(TIME_VECTOR, &found);
    for (unsigned place = 0; PCI_BUS_OF(place) <= (uint8_t)found.ecx; place++) {
        uint32_t id = pci_read_dword(place, PCI_REGISTER_ID);
        bool is_there = (uint16_t)id != PCI_NO_VENDOR;

        if (is_there && pci_read_dword(place, PCI_REGISTER_CLASS) >> 24 != PCI_CLASS_BRIDGE)
            check_card(place, id);
        if (place % PCI_FUNCTIONS == 0 &&
            !(is_there && inb(pci_select(place, PCI_REGISTER_HEADER)) & PCI_HEADER_MANY_FUNCTIONS))
            place += PCI_FUNCTIONS - 1;
    }
}
