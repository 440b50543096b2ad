#include "firmware/pci.h"

#include "firmware/firmware.h"

#define CONFIG_SUBCLASS 0x0a

static const EFI_GUID pci_io = EFI_PCI_IO_PROTOCOL_GUID;

static bool has_driver(EFI_HANDLE handle)
{
    EFI_OPEN_PROTOCOL_INFORMATION_ENTRY *users;
    EFI_GUID guid = pci_io;
    UINTN count;
    bool found = false;

    if (EFI_ERROR(boot_services->OpenProtocolInformation(handle, &guid, &users, &count)))
        return false;
    while (count--)
        found |= users[count].Attributes & EFI_OPEN_PROTOCOL_BY_DRIVER;
    boot_services->FreePool(users);
    return found;
}

void pci_connect_drivers(uint8_t class, unsigned subclass, enum pci_devices which)
{
    FOR_EACH_HANDLE (handle, pci_io) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, pci_io);
        struct {
            uint8_t subclass, class;
        } its;

        if (pci &&
            !EFI_ERROR(
                pci->Pci.Read(pci, EfiPciIoWidthUint8, CONFIG_SUBCLASS, sizeof(its), &its)) &&
            its.class == class && (subclass == PCI_ANY_SUBCLASS || its.subclass == subclass) &&
            (which == PCI_ALL || !has_driver(handle)))
            boot_services->ConnectController(handle, NULL, NULL, TRUE);
    }
}

uint8_t pci_last_bus(void)
{
    UINTN last = 0;

    FOR_EACH_HANDLE (handle, pci_io) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, pci_io);
        UINTN segment, bus, device, function;

        if (!EFI_ERROR(pci->GetLocation(pci, &segment, &bus, &device, &function)) && !segment &&
            bus > last)
            last = bus;
    }
    return last;
}
