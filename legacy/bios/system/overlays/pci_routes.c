/* The PCI BIOS's two calls for interrupt routes, which are served from the loader's $PIR table. */
#include <hw/pci_routes.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "system/pci.h"

#define SET_FAILED       0x88
#define BUFFER_TOO_SMALL 0x89
#define FIRST_PIN        0x0a
#define IRQS             16

struct __attribute__((packed)) request {
    uint16_t size;
    struct far_pointer buffer;
};

static struct pci_routes_header read_header(void)
{
    struct pci_routes_header header = {0};

    copy_linear(linear_of(&header), handoff.pci_routes, sizeof(header));
    return header;
}

static struct pci_slot_routes read_slot(uint16_t offset)
{
    struct pci_slot_routes slot = {0};

    copy_linear(linear_of(&slot), handoff.pci_routes + sizeof(struct pci_routes_header) + offset,
                sizeof(slot));
    return slot;
}

uint8_t pci_get_routes(struct regs *regs)
{
    struct pci_routes_header header = read_header();
    uint16_t size = header.size - sizeof(header);
    struct request request;

    far_read(&request, regs->es, regs->di, sizeof(request));
    far_write16(regs->es, regs->di, size);
    if (request.size < size)
        return BUFFER_TOO_SMALL;
    for (uint16_t offset = 0; offset < size; offset += sizeof(struct pci_slot_routes)) {
        struct pci_slot_routes slot = read_slot(offset);

        far_write(request.buffer.segment, request.buffer.offset + offset, &slot, sizeof(slot));
    }
    regs->bx = header.exclusive_irqs;
    return 0;
}

/* It can only confirm the route that there is. */
uint8_t pci_set_route(const struct regs *regs)
{
    uint16_t size = read_header().size - sizeof(struct pci_routes_header);
    uint8_t pin = regs->cl - FIRST_PIN;

    for (uint16_t offset = 0; pin < PCI_PINS && regs->ch < IRQS && offset < size;
         offset += sizeof(struct pci_slot_routes)) {
        struct pci_slot_routes slot = read_slot(offset);

        if (slot.bus == regs->bh && slot.device / PCI_FUNCTIONS == regs->bl / PCI_FUNCTIONS &&
            slot.pins[pin].irqs >> regs->ch & 1)
            return 0;
    }
    return SET_FAILED;
}
