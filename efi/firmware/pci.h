/* PCI devices, through the firmware. */
#pragma once

#include <stdint.h>

#define PCI_CLASS_STORAGE    0x01
#define PCI_CLASS_SYSTEM     0x08
#define PCI_CLASS_SERIAL_BUS 0x0c
#define PCI_SUBCLASS_USB     0x03
#define PCI_SUBCLASS_SD_HOST 0x05
#define PCI_ANY_SUBCLASS     0x100

enum pci_devices {
    PCI_ALL,
    PCI_DRIVERLESS, /* much quicker, as the firmware need not try every driver on the rest */
};

/* Starts the firmware's drivers for a class of devices, and for all that is behind them. */
void pci_connect_drivers(uint8_t class, unsigned subclass, enum pci_devices which);

uint8_t pci_last_bus(void);
