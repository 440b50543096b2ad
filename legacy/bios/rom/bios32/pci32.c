/* The PCI BIOS for 32-bit callers. */
#include "system/pci_calls.h"

void pci32_service(struct regs *regs, uint8_t last_bus);

void pci32_service(struct regs *regs, uint8_t last_bus)
{
    pci_serve(regs, last_bus);
}
