/* The bytes of a PCI function's header that the guest sees in place of the real ones. */
#pragma once

#include <hw/pci.h>
#include <stdbool.h>

struct pci_shadow {
    uint8_t bytes[PCI_HEADER_SIZE], writable[PCI_HEADER_SIZE];
    uint64_t covered; /* a bit for each byte */
};

/* Covers up to eight bytes. */
void pci_shadow_cover(struct pci_shadow *shadow, unsigned offset, unsigned size, uint64_t value,
                      uint64_t writable);

/* A BAR for memory, of a size that is a power of two. */
void pci_shadow_add_bar(struct pci_shadow *shadow, unsigned offset, uint64_t address, uint64_t size,
                        uint8_t flags);
uint64_t pci_shadow_bar_address(const struct pci_shadow *shadow, unsigned offset);

/* An access lies within one doubleword. The write returns whether the real function gets it. */
uint32_t pci_shadow_read(const struct pci_shadow *shadow, unsigned offset, unsigned size,
                         uint32_t real);
bool pci_shadow_write(struct pci_shadow *shadow, unsigned offset, unsigned size, uint32_t value);
