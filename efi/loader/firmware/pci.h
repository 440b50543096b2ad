/* PCI devices, through the firmware. */
#pragma once

#include "resident/owners/function.h"
#include "uefi/firmware.h"

#define PCI_IO_GUID ((EFI_GUID)EFI_PCI_IO_PROTOCOL_GUID)

enum pci_devices {
    PCI_ALL,
    PCI_DRIVERLESS, /* much quicker, as the firmware need not try every driver on the rest */
};

/* `class` is one of hw/pci.h's. */
bool pci_is_of_class(EFI_PCI_IO_PROTOCOL *pci, unsigned class);

bool pci_has_driver(EFI_HANDLE handle);

/* Starts the firmware's drivers for a class of devices, and for all that is behind them. */
void pci_connect_drivers(unsigned class, enum pci_devices which);

/* Without its segment. */
uint16_t pci_place_of(EFI_PCI_IO_PROTOCOL *pci);

uint8_t pci_last_bus(void);
