#include "firmware/pci.h"

#include "firmware/firmware.h"

#define CONFIG_SUBCLASS 0x0a

static const EFI_GUID pci_io = EFI_PCI_IO_PROTOCOL_GUID;

void pci_connect_drivers(uint8_t class, unsigned subclass)
{
    FOR_EACH_HANDLE (handle, pci_io) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, pci_io);
        struct {
            uint8_t subclass, class;
        } its;

        if (pci &&
            !EFI_ERROR(
                pci->Pci.Read(pci, EfiPciIoWidthUint8, CONFIG_SUBCLASS, sizeof(its), &its)) &&
            its.class == class && (subclass == PCI_ANY_SUBCLASS || its.subclass == subclass))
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
