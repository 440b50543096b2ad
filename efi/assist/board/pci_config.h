/* The guest's PCI configuration space. Its two doors, port CFCh and ECAM, give the same answers. */
#pragma once

#include "assist/board/memory.h"

/* A function that the host answers for, in place of whatever the machine has there. */
struct pci_stand_in {
    uint16_t place;
    void (*read)(unsigned offset, uint8_t *to, size_t size);
    void (*write)(unsigned offset, const uint8_t *from, size_t size);

    struct memory_device page;
    struct pci_stand_in *next;
};

/* Forgets all stand-ins. `ecam` may be 0. */
void pci_config_start(uint64_t ecam);

/* It must stay. Returns false if the nested tables are used up. */
bool pci_config_claim(struct pci_stand_in *function);
