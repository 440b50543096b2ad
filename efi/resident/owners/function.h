/* A PCI function's registers, through the firmware's PCI I/O protocol. */
#pragma once

#include <efi.h>
#include <hw/pci.h>

static inline uint32_t function_config(EFI_PCI_IO_PROTOCOL *pci, unsigned offset)
{
    uint32_t value = UINT32_MAX;

    pci->Pci.Read(pci, EfiPciIoWidthUint32, offset, 1, &value);
    return value;
}

static inline uint16_t function_command(EFI_PCI_IO_PROTOCOL *pci)
{
    return function_config(pci, PCI_REGISTER_COMMAND);
}

static inline void function_set_command(EFI_PCI_IO_PROTOCOL *pci, uint16_t command)
{
    pci->Pci.Write(pci, EfiPciIoWidthUint16, PCI_REGISTER_COMMAND, 1, &command);
}

/* The base class, above the subclass, above the programming interface. */
static inline uint32_t function_class(EFI_PCI_IO_PROTOCOL *pci)
{
    return function_config(pci, PCI_REGISTER_CLASS) >> 8;
}
