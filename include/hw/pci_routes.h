/* Microsoft's "PCI IRQ Routing Table Specification". Int 1Ah AX=B10Eh returns the same slots. */
#pragma once

#include <hw/pci.h>

struct __attribute__((packed)) pci_routes_header {
    char signature[4];
    uint16_t version, size;
    uint16_t router; /* its place */
    uint16_t exclusive_irqs;
    uint8_t unused[19];
    uint8_t checksum;
};

struct __attribute__((packed)) pci_slot_routes {
    uint8_t bus, device; /* the second is shifted, as in a place */
    struct __attribute__((packed)) {
        uint8_t link;  /* pins with the same one are wired together; 0 for no route */
        uint16_t irqs; /* those that it can be given */
    } pins[PCI_PINS];
    uint8_t number, unused;
};
