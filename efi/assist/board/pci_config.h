/* The guest's PCI configuration space. Its two doors, port CFCh and ECAM, give the same answers. */
#pragma once

#include "assist/board/memory.h"

/* A function that the host answers for, in place of whatever the machine has there. */
struct pci_stand_in {
    uint16_t place;
    /* An access lies within one doubleword. */
    uint32_t (*read)(struct pci_stand_in *self, unsigned offset, unsigned size);
    void (*write)(struct pci_stand_in *self, unsigned offset, unsigned size, uint32_t value);

    struct memory_device page;
    struct pci_stand_in *next;
};

/* Forgets all stand-ins. `ecam` may be 0. */
void pci_config_start(uint64_t ecam);

/* It must stay. Returns false if the nested tables are used up. */
bool pci_config_claim(struct pci_stand_in *function);

/* The machine's own, with no harm to a guest that is between its two ports. */
uint32_t pci_real_read(uint16_t place, unsigned offset, unsigned size);
void pci_real_write(uint16_t place, unsigned offset, unsigned size, uint32_t value);
