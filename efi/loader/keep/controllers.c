#include "loader/keep/controllers.h"

#include "loader/firmware/pci.h"
#include "resident/owners/kinds.h"
#include "text/bytes.h"

#define ANY_INTERFACE 0xffff00
#define ITS_INTERFACE 0xffffff

/* Virtual I/O Device (VIRTIO) 1.1, "Virtio Over PCI Bus". */
#define VIRTIO_VENDOR             0x1af4
#define VIRTIO_FIRST_MODERN       0x1040
#define VENDOR_CAPABILITY         0x09
#define VIRTIO_PCI_CAP_COMMON_CFG 1
#define MOST_CAPABILITIES         48

struct virtio_pci_cap {
    uint8_t id, next, length, type, bar, padding[3];
    uint32_t offset;
};

static const struct {
    const struct controller_kind *kind;
    uint32_t class, mask;
    uint8_t bar;
} known[] = {
    {&uhci_kind, 0x0c0300, ITS_INTERFACE, .bar = 4},
    {&ohci_kind, 0x0c0310, ITS_INTERFACE, .bar = 0},
    {&ehci_kind, 0x0c0320, ITS_INTERFACE, .bar = 0},
    {&xhci_kind, 0x0c0330, ITS_INTERFACE, .bar = 0},
    {&ahci_kind, 0x010601, ITS_INTERFACE, .bar = 5},
    {&nvme_kind, 0x010802, ITS_INTERFACE, .bar = 0},
    {&ide_kind, 0x010100, ANY_INTERFACE, .bar = 0},
    {&sd_kind, 0x080500, ANY_INTERFACE, .bar = 0},
};

static void describe_virtio(struct controller *controller, bool has_legacy_interface)
{
    EFI_PCI_IO_PROTOCOL *pci = controller->pci;
    struct virtio_pci_cap cap = {.next = function_config(pci, PCI_REGISTER_CAPABILITIES)};

    if (has_legacy_interface)
        controller->kind = &legacy_virtio_kind;
    for (unsigned left = MOST_CAPABILITIES; left && cap.next; left--) {
        if (EFI_ERROR(pci->Pci.Read(pci, EfiPciIoWidthUint8, cap.next, sizeof(cap), &cap)))
            return;
        if (cap.id == VENDOR_CAPABILITY && cap.type == VIRTIO_PCI_CAP_COMMON_CFG &&
            controller->decoding & PCI_COMMAND_MEMORY) {
            controller->kind = &virtio_kind;
            controller->bar = cap.bar;
            controller->offset = cap.offset;
            return;
        }
    }
}

struct controller controller_describe(EFI_PCI_IO_PROTOCOL *pci, bool may_do_damage)
{
    uint32_t id = function_config(pci, PCI_REGISTER_ID), class = function_class(pci);
    struct controller controller = {pci, may_do_damage ? &shut_kind : &other_kind,
                                    .decoding = function_command(pci) & PCI_COMMAND_DECODING,
                                    .place = pci_place_of(pci)};

    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if ((class & known[i].mask) == known[i].class) {
            controller.kind = known[i].kind;
            controller.bar = known[i].bar;
        }
    }
    /* A network card's driver polls, and may serve a disk. */
    if ((uint16_t)id == VIRTIO_VENDOR && !pci_is_of_class(pci, PCI_CLASS_NETWORK))
        describe_virtio(&controller, id >> 16 < VIRTIO_FIRST_MODERN);
    return controller;
}

struct controller *controller_find(const EFI_PCI_IO_PROTOCOL *pci)
{
    FOR_EACH_CONTROLLER (each)
        if (each->pci == pci)
            return each;
    return NULL;
}

struct controller *controller_keep(EFI_PCI_IO_PROTOCOL *pci, bool may_do_damage)
{
    struct controller *controller = controller_find(pci);

    if (!controller && owners.count < MAX_CONTROLLERS) {
        controller = &owners.controllers[owners.count++];
        *controller = controller_describe(pci, may_do_damage);
    }
    return controller;
}
