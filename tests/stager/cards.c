/* PCI as EDK II's own code leaves it, without the help of OVMF's platform code. */
#include <hw/pic.h>

#include "loader/firmware/pci.h"
#include "stages.h"

#define PCI_CLASS_ISA_BRIDGE 0x0601
#define PIRQA_ROUTE          0x60
#define PIRQE_ROUTE          0x68
#define NO_ROUTES            0x80808080
#define ICH9_LPC             0x29188086

static void put(EFI_PCI_IO_PROTOCOL *pci, unsigned offset, unsigned size, uint32_t value)
{
    pci->Pci.Write(pci, EfiPciIoWidthUint8, offset, size, &value);
}

void stage_plain_pci(void)
{
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);

        put(pci, PCI_REGISTER_LINE, 1, UINT8_MAX);
        if (pci_is_of_class(pci, PCI_CLASS_ISA_BRIDGE))
            put(pci, PIRQA_ROUTE, sizeof(uint32_t), NO_ROUTES);
        else if (!pci_has_driver(handle) && !pci_is_of_class(pci, PCI_CLASS_BRIDGE))
            function_set_command(pci, 0);
        if (function_config(pci, PCI_REGISTER_ID) == ICH9_LPC)
            put(pci, PIRQE_ROUTE, sizeof(uint32_t), NO_ROUTES);
    }
    outb(PIC_ELCR, 0);
    outb(PIC_ELCR + 1, 0);
    stager_say("PCI has no routes");
}
