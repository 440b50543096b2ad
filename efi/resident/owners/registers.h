/* A controller's own registers. They read as ones where it cannot be reached. */
#pragma once

#include "resident/owners/function.h"
#include "resident/owners/owners.h"

#define ALL_BITS UINT32_MAX

static inline uint32_t in_memory(const struct controller *controller, uint32_t offset)
{
    EFI_PCI_IO_PROTOCOL *pci = controller->pci;
    uint32_t value = ALL_BITS;

    pci->Mem.Read(pci, EfiPciIoWidthUint32, controller->bar, controller->offset + offset, 1,
                  &value);
    return value;
}

static inline uint32_t at_port(const struct controller *controller, uint32_t offset)
{
    EFI_PCI_IO_PROTOCOL *pci = controller->pci;
    uint32_t value = ALL_BITS;

    pci->Io.Read(pci, EfiPciIoWidthUint32, controller->bar, offset, 1, &value);
    return value;
}

static inline void put_in_memory(const struct controller *controller, uint32_t offset,
                                 uint32_t value)
{
    EFI_PCI_IO_PROTOCOL *pci = controller->pci;

    pci->Mem.Write(pci, EfiPciIoWidthUint32, controller->bar, controller->offset + offset, 1,
                   &value);
}
