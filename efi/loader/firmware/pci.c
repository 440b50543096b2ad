#include "loader/firmware/pci.h"

#include "numbers.h"

bool pci_is_of_class(EFI_PCI_IO_PROTOCOL *pci, unsigned class)
{
    return function_class(pci) >> (class > UINT8_MAX ? BYTE_BITS : 2 * BYTE_BITS) == class;
}

bool pci_has_driver(EFI_HANDLE handle)
{
    EFI_OPEN_PROTOCOL_INFORMATION_ENTRY *users;
    EFI_GUID guid = PCI_IO_GUID;
    UINTN count;
    bool found = false;

    if (EFI_ERROR(boot_services->OpenProtocolInformation(handle, &guid, &users, &count)))
        return false;
    while (count--)
        found |= users[count].Attributes & EFI_OPEN_PROTOCOL_BY_DRIVER;
    boot_services->FreePool(users);
    return found;
}

void pci_connect_drivers(unsigned class, enum pci_devices which)
{
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);

        if (pci && pci_is_of_class(pci, class) && (which == PCI_ALL || !pci_has_driver(handle)))
            boot_services->ConnectController(handle, NULL, NULL, TRUE);
    }
}

uint16_t pci_place_of(EFI_PCI_IO_PROTOCOL *pci)
{
    UINTN segment, bus = 0, device = 0, function = 0;

    pci->GetLocation(pci, &segment, &bus, &device, &function);
    return (bus * PCI_DEVICES + device) * PCI_FUNCTIONS + function;
}

uint8_t pci_last_bus(void)
{
    UINTN last = 0;

    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);
        UINTN segment, bus, device, function;

        if (!EFI_ERROR(pci->GetLocation(pci, &segment, &bus, &device, &function)) && !segment &&
            bus > last)
            last = bus;
    }
    return last;
}
