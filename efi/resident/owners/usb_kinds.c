/* USB: a driver halts the controller, and points it at a schedule of its own. */
#include "resident/owners/kinds.h"
#include "resident/owners/registers.h"
#include "text/digest.h"

#define USBCMD_RS             0x01
#define UHCI_USBCMD           0x00
#define UHCI_FLBASEADD        0x08
#define UHCI_SOFMOD           0x0c
#define OHCI_HC_REVISION      0x00
#define OHCI_HC_CONTROL       0x04
#define OHCI_HC_CONTROL_HCFS  0xc0
#define OHCI_HC_HCCA          0x18
#define CAPLENGTH_HCIVERSION  0x00
#define CAPLENGTH_MASK        0xfc /* where the other registers start, with USBCMD */
#define EHCI_PERIODICLISTBASE 0x14
#define XHCI_DCBAAP           0x30
#define XHCI_CONFIG           0x38 /* its low byte counts the slots */
#define XHCI_HCCPARAMS1       0x10 /* this and the next are from the start */
#define XHCI_DBOFF            0x14
#define HCCPARAMS1_CSZ        0x04 /* contexts have twice the size */
#define CONTEXT_SIZE          32
#define CONTEXTS              32
#define FIRST_IN_ENDPOINT     3 /* its context; those of IN and OUT take turns */
#define ENDPOINT_STATE        0x07
#define ENDPOINT_RUNNING      1

static void look_at_uhci(const struct controller *controller, struct look *look)
{
    digest_add(&look->presence, at_port(controller, UHCI_SOFMOD));
    digest_add(&look->setup, at_port(controller, UHCI_USBCMD) & USBCMD_RS);
    digest_add(&look->setup, at_port(controller, UHCI_FLBASEADD));
}

static void look_at_ohci(const struct controller *controller, struct look *look)
{
    digest_add(&look->presence, in_memory(controller, OHCI_HC_REVISION));
    digest_add(&look->setup, in_memory(controller, OHCI_HC_CONTROL) & OHCI_HC_CONTROL_HCFS);
    digest_add(&look->setup, in_memory(controller, OHCI_HC_HCCA));
}

static uint32_t usbcmd_of(const struct controller *controller, struct look *look)
{
    uint32_t first = in_memory(controller, CAPLENGTH_HCIVERSION);

    digest_add(&look->presence, first);
    return first & CAPLENGTH_MASK;
}

static void look_at_ehci(const struct controller *controller, struct look *look)
{
    uint32_t usbcmd = usbcmd_of(controller, look);

    digest_add(&look->setup, in_memory(controller, usbcmd) & USBCMD_RS);
    digest_add(&look->setup, in_memory(controller, usbcmd + EHCI_PERIODICLISTBASE));
}

static void look_at_xhci(const struct controller *controller, struct look *look)
{
    uint32_t usbcmd = usbcmd_of(controller, look);

    look->is_halted = !(in_memory(controller, usbcmd) & USBCMD_RS);
    digest_add(&look->setup, in_memory(controller, usbcmd + XHCI_DCBAAP));
}

/* An endpoint that was waiting for a key goes on only at its doorbell. */
static void resume_xhci(const struct controller *controller)
{
    uint32_t usbcmd = usbcmd_of(controller, &(struct look){0});
    uint64_t table = (uint64_t)in_memory(controller, usbcmd + XHCI_DCBAAP + sizeof(uint32_t))
                         << 32 |
                     in_memory(controller, usbcmd + XHCI_DCBAAP);
    const uint64_t *devices = (const uint64_t *)(uintptr_t)table;
    size_t size = CONTEXT_SIZE << !!(in_memory(controller, XHCI_HCCPARAMS1) & HCCPARAMS1_CSZ);
    uint32_t doorbells = in_memory(controller, XHCI_DBOFF);

    put_in_memory(controller, usbcmd, in_memory(controller, usbcmd) | USBCMD_RS);
    for (uint8_t slot = in_memory(controller, usbcmd + XHCI_CONFIG); slot; slot--) {
        const uint8_t *contexts = (const uint8_t *)(uintptr_t)devices[slot];

        for (unsigned i = FIRST_IN_ENDPOINT; contexts && i < CONTEXTS; i += 2)
            if ((contexts[i * size] & ENDPOINT_STATE) == ENDPOINT_RUNNING)
                put_in_memory(controller, doorbells + slot * sizeof(uint32_t), i);
    }
}

const struct controller_kind uhci_kind = {"UHCI", look_at_uhci, .is_polled = true, .is_usb = true};
const struct controller_kind ohci_kind = {"OHCI", look_at_ohci, .is_polled = true, .is_usb = true};
const struct controller_kind ehci_kind = {"EHCI", look_at_ehci, .is_polled = true, .is_usb = true};
const struct controller_kind xhci_kind = {"xHCI", look_at_xhci, .resume = resume_xhci,
                                          .is_polled = true, .is_usb = true};
