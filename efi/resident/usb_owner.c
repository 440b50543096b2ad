/*
 * No driver can use a controller without halting it and pointing it at a schedule of its own. So a
 * look at two registers tells, with no trap: also without the assist, and whichever processor did
 * it.
 */
#include "resident/usb_owner.h"

#include "firmware/firmware.h"
#include "firmware/pci.h"
#include "machine/stopwatch.h"
#include "text/bytes.h"

#define MAX_CONTROLLERS 16
/* A controller that is away for longer has been moved or switched off. */
#define ABSENCE_MICROSECONDS 1000000

#define CONFIG_INTERFACE 0x09
#define UHCI_BAR         4

struct kind {
    uint8_t interface; /* the PCI programming interface */
    bool has_ports;
    bool has_capabilities; /* the first byte, CAPLENGTH, says where the last two registers start */
    uint8_t constant;      /* a register that never changes */
    uint8_t command, running;
    uint8_t schedule;
};

static const struct kind kinds[] = {
    /* UHCI: SOFMOD, USBCMD.RS, FLBASEADD */
    {0x00, .has_ports = true, .constant = 0x0c, .running = 0x01, .schedule = 0x08},
    /* OHCI: HcRevision, HcControl.HCFS, HcHCCA */
    {0x10, .command = 0x04, .running = 0xc0, .schedule = 0x18},
    /* EHCI: HCIVERSION, USBCMD.RS, PERIODICLISTBASE */
    {0x20, .has_capabilities = true, .running = 0x01, .schedule = 0x14},
    /* xHCI: HCIVERSION, USBCMD.R/S, DCBAAP */
    {0x30, .has_capabilities = true, .running = 0x01, .schedule = 0x30},
};

struct registers {
    uint32_t constant, running, schedule;
};

static struct controller {
    EFI_PCI_IO_PROTOCOL *pci;
    const struct kind *kind;
    struct registers firmwares;
} controllers[MAX_CONTROLLERS];

static unsigned controller_count;
static enum usb_owner owner;
static uint32_t missed_since;

static uint32_t read_register(const struct controller *controller, unsigned offset)
{
    EFI_PCI_IO_PROTOCOL *pci = controller->pci;
    bool has_ports = controller->kind->has_ports;
    uint32_t value = UINT32_MAX;

    (has_ports ? pci->Io.Read : pci->Mem.Read)(pci, EfiPciIoWidthUint32, has_ports ? UHCI_BAR : 0,
                                               offset, 1, &value);
    return value;
}

static struct registers look_at(const struct controller *controller)
{
    const struct kind *kind = controller->kind;
    uint32_t constant = read_register(controller, kind->constant);
    unsigned base = kind->has_capabilities ? (uint8_t)constant & ~(sizeof(constant) - 1) : 0;

    return (struct registers){constant,
                              read_register(controller, base + kind->command) & kind->running,
                              read_register(controller, base + kind->schedule)};
}

static void watch_if_running(EFI_PCI_IO_PROTOCOL *pci)
{
    struct {
        uint8_t interface, subclass, class;
    } its;

    if (!pci ||
        EFI_ERROR(pci->Pci.Read(pci, EfiPciIoWidthUint8, CONFIG_INTERFACE, sizeof(its), &its)) ||
        its.class != PCI_CLASS_SERIAL_BUS || its.subclass != PCI_SUBCLASS_USB)
        return;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        struct controller found = {.pci = pci, .kind = kind};

        if (kind->interface != its.interface || controller_count == MAX_CONTROLLERS)
            continue;
        found.firmwares = look_at(&found);
        if (found.firmwares.running && found.firmwares.constant != UINT32_MAX)
            controllers[controller_count++] = found;
    }
}

void usb_owner_watch(void)
{
    const EFI_GUID pci_io = EFI_PCI_IO_PROTOCOL_GUID;

    FOR_EACH_HANDLE (handle, pci_io)
        watch_if_running(protocol_on(handle, pci_io));
}

enum usb_owner usb_owner_check(void)
{
    enum usb_owner before = owner;

    if (owner == USB_PAYLOAD)
        return owner;
    owner = USB_FIRMWARE;
    for (unsigned i = 0; i < controller_count; i++) {
        const struct registers *firmwares = &controllers[i].firmwares;
        struct registers now = look_at(&controllers[i]);

        if (now.constant != firmwares->constant)
            owner = USB_UNREACHABLE;
        else if (now.running != firmwares->running || now.schedule != firmwares->schedule)
            return owner = USB_PAYLOAD;
    }
    if (owner == USB_UNREACHABLE && before != USB_UNREACHABLE)
        missed_since = microseconds();
    if (owner == USB_UNREACHABLE && microseconds() - missed_since > ABSENCE_MICROSECONDS)
        owner = USB_PAYLOAD;
    return owner;
}

enum usb_owner usb_owner(void)
{
    return owner;
}
