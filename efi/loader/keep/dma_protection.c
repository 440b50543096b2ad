/*
 * EDK II's IOMMU drivers give devices physical addresses, and use the tables only to allow or
 * forbid them. Other drivers reach them through one protocol, whose SetAttribute changes the
 * tables, and then waits for the unit.
 *
 * The legacy boot event would end the protection too. But it tells every driver that the firmware
 * is leaving, and this one is to stay.
 */
#include "loader/keep/dma_protection.h"

#include <x86/registers.h>

#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "resident/owners/owners.h"
#include "text/bytes.h"
#include "uefi/firmware.h"
#include "uefi/protocols/iommu.h"

static EFIAPI EFI_STATUS allow_anything(__attribute__((unused)) struct iommu_protocol *self,
                                        __attribute__((unused)) EFI_HANDLE device,
                                        __attribute__((unused)) void *mapping,
                                        __attribute__((unused)) UINT64 access)
{
    return EFI_SUCCESS;
}

/* The device may be given a copy, so the addresses need not be equal. */
static bool gets_physical_addresses(EFI_PCI_IO_PROTOCOL *pci, void *page)
{
    static const char mark[] = "Downshift's test of DMA";
    EFI_PHYSICAL_ADDRESS address;
    UINTN size = sizeof(mark);
    void *mapping;

    if (EFI_ERROR(pci->Map(pci, EfiPciIoOperationBusMasterRead, memcpy(page, mark, size), &size,
                           &address, &mapping)))
        return false;

    /* Page 0 may be left unmapped, as may any address that is not RAM. */
    bool is_physical = address >= PAGE_SIZE && address < FOUR_GIB &&
                       !memcmp((void *)(uintptr_t)address, mark, sizeof(mark));
    pci->Unmap(pci, mapping);
    return is_physical;
}

bool dma_protection_give_up(void)
{
    struct iommu_protocol *iommu = protocol_anywhere(IOMMU_GUID);
    void *page = allocate_scratch(PAGE_SIZE);
    bool can = page;

    FOR_EACH_CONTROLLER (each)
        can = can && gets_physical_addresses(each->pci, page);
    release(page);
    if (!can)
        announce("the IOMMU stays on, as the firmware's own DMA needs it: a program's DMA will "
                 "fail, unless firmware = exit");
    else if (iommu)
        iommu->set_attribute = allow_anything;
    return can;
}
