#include "assist/devices/pci_shadow.h"
#include "port_abuse.h"
#include "require.h"

#define REAL 0x5a5a5a5a

/* Whatever is written, a BAR keeps its kind and its alignment, and the real one hears nothing. */
void abuse_pci(const uint8_t *bytes, size_t size)
{
    struct script script = {bytes, size};
    uint8_t flags = next_byte(&script) & (PCI_BAR_64_BIT | PCI_BAR_PREFETCHABLE);
    uint64_t bar_size = 16ULL << next_byte(&script) % (flags & PCI_BAR_64_BIT ? 40 : 27);
    unsigned bar = PCI_REGISTER_BAR(next_byte(&script) % (PCI_BARS - 1));
    unsigned bar_end = bar + (flags & PCI_BAR_64_BIT ? 8 : 4);
    struct pci_shadow shadow = {0};

    pci_shadow_add_bar(&shadow, bar, bar_size, bar_size, flags);
    while (script.left) {
        uint8_t action = next_byte(&script);
        unsigned width = 1 << action % 3,
                 offset = next_byte(&script) * (action & 0x80 ? 16 : 1) % 4096;
        uint32_t value = 0;

        offset = (action & 0x40 ? offset : offset % PCI_HEADER_SIZE) / width * width;
        for (unsigned i = 0; i < width; i++)
            value = value << 8 | next_byte(&script);

        bool is_bar = offset >= bar && offset < bar_end;
        REQUIRE(pci_shadow_write(&shadow, offset, width, value) != is_bar);
        REQUIRE(is_bar || pci_shadow_read(&shadow, offset, width, REAL) == REAL);
        REQUIRE((pci_shadow_read(&shadow, bar, 4, REAL) & PCI_BAR_FLAGS) == flags);
        REQUIRE(pci_shadow_bar_address(&shadow, bar) % bar_size == 0);
    }
}
