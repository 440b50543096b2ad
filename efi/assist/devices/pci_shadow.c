#include "assist/devices/pci_shadow.h"

#include "numbers.h"
#include "text/bytes.h"

static bool covers(const struct pci_shadow *shadow, unsigned offset)
{
    return offset < PCI_HEADER_SIZE && shadow->covered >> offset & 1;
}

void pci_shadow_cover(struct pci_shadow *shadow, unsigned offset, unsigned size, uint64_t value,
                      uint64_t writable)
{
    memcpy(shadow->bytes + offset, &value, size);
    memcpy(shadow->writable + offset, &writable, size);
    shadow->covered |= ((1ULL << size) - 1) << offset;
}

static unsigned bar_width(uint8_t flags)
{
    return flags & PCI_BAR_64_BIT ? sizeof(uint64_t) : sizeof(uint32_t);
}

void pci_shadow_add_bar(struct pci_shadow *shadow, unsigned offset, uint64_t address, uint64_t size,
                        uint8_t flags)
{
    pci_shadow_cover(shadow, offset, bar_width(flags), address | flags,
                     -size & ~(uint64_t)PCI_BAR_FLAGS);
}

uint64_t pci_shadow_bar_address(const struct pci_shadow *shadow, unsigned offset)
{
    uint64_t value = 0;

    memcpy(&value, shadow->bytes + offset, bar_width(shadow->bytes[offset]));
    return value & ~(uint64_t)PCI_BAR_FLAGS;
}

uint32_t pci_shadow_read(const struct pci_shadow *shadow, unsigned offset, unsigned size,
                         uint32_t real)
{
    for (unsigned i = 0; i < size; i++)
        if (covers(shadow, offset + i))
            ((uint8_t *)&real)[i] = shadow->bytes[offset + i];
    return real;
}

bool pci_shadow_write(struct pci_shadow *shadow, unsigned offset, unsigned size, uint32_t value)
{
    bool is_real = true;

    for (; size--; offset++, value >>= BYTE_BITS) {
        if (covers(shadow, offset)) {
            shadow->bytes[offset] ^= (shadow->bytes[offset] ^ value) & shadow->writable[offset];
            is_real = false;
        }
    }
    return is_real;
}
