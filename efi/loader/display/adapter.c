#include "loader/display/adapter.h"

#include <hw/bochs_display.h>
#include <hw/pci.h>
#include <hw/vga.h>

#include "loader/firmware/console.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

#define REGISTER_PATTERN 0x0a

struct config_header {
    uint16_t vendor, device, command, status;
    uint8_t revision, interface;
    uint16_t class;
    uint32_t unused, bars[2];
};

static const struct {
    uint16_t vendor, device;
} known[] = {
    {0x1234, 0x1111}, /* Bochs, and QEMU's -vga std */
    {0x1b36, 0x0100}, /* QXL */
    {0x1af4, 0x1050}, /* virtio-vga */
};

/* Configuration space is slow, so the class comes first. */
static bool is_vga(EFI_PCI_IO_PROTOCOL *pci, struct config_header *header)
{
    return !EFI_ERROR(pci->Pci.Read(pci, EfiPciIoWidthUint16, offsetof(struct config_header, class),
                                    1, &header->class)) &&
           header->class == PCI_CLASS_VGA &&
           !EFI_ERROR(pci->Pci.Read(pci, EfiPciIoWidthUint32, 0, sizeof(*header) / sizeof(uint32_t),
                                    header));
}

static bool is_known(const struct config_header *header)
{
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].vendor == header->vendor && known[i].device == header->device)
            return true;
    return false;
}

static bool registers_answer(void)
{
    uint8_t before = vga_read(VGA_GRAPHICS, GFX_COMPARE);

    vga_write(VGA_GRAPHICS, GFX_COMPARE, REGISTER_PATTERN);
    bool answers = vga_read(VGA_GRAPHICS, GFX_COMPARE) == REGISTER_PATTERN;
    vga_write(VGA_GRAPHICS, GFX_COMPARE, before);
    return answers;
}

/* This also opens the bridges on the way to the device. */
static void route_legacy_ranges(EFI_PCI_IO_PROTOCOL *pci)
{
    const UINT64 wanted = EFI_PCI_IO_ATTRIBUTE_IO | EFI_PCI_IO_ATTRIBUTE_MEMORY |
                          EFI_PCI_IO_ATTRIBUTE_VGA_MEMORY | EFI_PCI_IO_ATTRIBUTE_VGA_IO |
                          EFI_PCI_IO_ATTRIBUTE_VGA_IO_16;
    UINT64 supported = 0;

    pci->Attributes(pci, EfiPciIoAttributeOperationSupported, 0, &supported);
    /* The two ways of decoding the ports exclude each other. */
    if (supported & EFI_PCI_IO_ATTRIBUTE_VGA_IO_16)
        supported &= ~(UINT64)EFI_PCI_IO_ATTRIBUTE_VGA_IO;
    pci->Attributes(pci, EfiPciIoAttributeOperationEnable, wanted & supported, NULL);
}

static void find_bochs_registers(const struct config_header *header, struct vga_adapter *adapter)
{
    if ((dispi_read(DISPI_ID) & ~DISPI_ID_VERSION) != DISPI_ID_FAMILY)
        return;
    adapter->bochs_memory_size = dispi_read(DISPI_MEMORY_BANKS) * DISPI_BANK_SIZE;
    if (!(header->bars[0] & PCI_BAR_64_BIT && header->bars[1]))
        adapter->bochs_memory = header->bars[0] & ~PCI_BAR_FLAGS;
}

bool vga_adapter_find(bool any, struct vga_adapter *adapter)
{
    const EFI_GUID pci_io = EFI_PCI_IO_PROTOCOL_GUID;

    FOR_EACH_HANDLE (handle, pci_io) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, pci_io);
        struct config_header header;

        if (!pci || !is_vga(pci, &header))
            continue;
        detail("adapter %04X:%04X is %s to obey the VGA registers", header.vendor, header.device,
               is_known(&header) ? "known" : "not known");
        if (!any && !is_known(&header))
            continue;
        if (!(header.command & PCI_COMMAND_MEMORY) || !registers_answer())
            route_legacy_ranges(pci);
        if (!registers_answer())
            continue;
        if (is_known(&header))
            find_bochs_registers(&header, adapter);
        detail("display: VGA");
        return true;
    }
    return any && registers_answer();
}
