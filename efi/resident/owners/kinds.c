#include "resident/owners/kinds.h"

#include <hw/ata.h>

#include "resident/owners/registers.h"
#include "text/digest.h"

/* AHCI: a driver gives a port a command list of its own, or at least starts the port. */

#define AHCI_GHC     0x04
#define AHCI_PI      0x0c
#define AHCI_VS      0x10
#define AHCI_PORTS   32
#define AHCI_PORT(n) (0x100 + 0x80 * (n))
#define PxCLB        0x00
#define PxFB         0x08
#define PxIE         0x14
#define PxCMD        0x18
#define PxTFD        0x20
#define PxSCTL       0x2c /* of these, the one that shows a reset of the whole controller */
#define PxCMD_ST     0x01
#define PxCMD_FRE    0x10

static void look_at_ahci(const struct controller *controller, struct look *look)
{
    uint32_t implemented = in_memory(controller, AHCI_PI);

    digest_add(&look->presence, in_memory(controller, AHCI_VS));
    digest_add(&look->setup, in_memory(controller, AHCI_GHC));
    for (unsigned port = 0; port < AHCI_PORTS; port++) {
        if (!(implemented >> port & 1))
            continue;
        digest_add(&look->setup, in_memory(controller, AHCI_PORT(port) + PxCLB));
        digest_add(&look->setup, in_memory(controller, AHCI_PORT(port) + PxFB));
        digest_add(&look->traces, in_memory(controller, AHCI_PORT(port) + PxIE));
        digest_add(&look->traces, in_memory(controller, AHCI_PORT(port) + PxSCTL));
        digest_add(&look->traces,
                   in_memory(controller, AHCI_PORT(port) + PxCMD) & (PxCMD_ST | PxCMD_FRE));
    }
}

bool ahci_shows_error(const struct controller *controller, unsigned port)
{
    return controller && controller->kind == &ahci_kind && port < AHCI_PORTS &&
           in_memory(controller, AHCI_PORT(port) + PxTFD) & ATA_STATUS_ERR;
}

void ahci_stop_receiving(const struct controller *controller)
{
    uint32_t implemented = in_memory(controller, AHCI_PI);

    for (unsigned port = 0; port < AHCI_PORTS; port++) {
        if (!(implemented >> port & 1))
            continue;

        uint32_t command = in_memory(controller, AHCI_PORT(port) + PxCMD) & ~PxCMD_FRE;
        if (!(command & PxCMD_ST))
            put_in_memory(controller, AHCI_PORT(port) + PxCMD, command);
    }
}

const struct controller_kind ahci_kind = {"AHCI", look_at_ahci, .has_traces = true};

/* IDE: every command goes through the task file. Each channel is a controller of its own. */

#define IDE_CHANNELS 2
/* A count that no driver leaves behind, so that even a repeat of the last command shows. */
#define IDE_MARK 0xd5

static uint16_t task_file(const struct controller *controller, unsigned channel)
{
    if (function_class(controller->pci) & PCI_IDE_NATIVE(channel))
        return function_config(controller->pci, PCI_REGISTER_BAR(2 * channel)) & PCI_BAR_IO_ADDRESS;
    return channel ? ATA_SECONDARY : ATA_PRIMARY;
}

static void look_at_ide(const struct controller *controller, struct look *look)
{
    digest_add(&look->presence, function_command(controller->pci) & PCI_COMMAND_IO);
    for (unsigned channel = 0; channel < IDE_CHANNELS; channel++) {
        if (!(controller->channels >> channel & 1))
            continue;

        uint16_t first = task_file(controller, channel);
        digest_add(&look->presence, first);
        for (unsigned which = ATA_COUNT; which <= ATA_DEVICE; which++)
            digest_add(&look->traces, inb(first + which));
    }
}

static void mark_ide(const struct controller *controller)
{
    for (unsigned channel = 0; channel < IDE_CHANNELS; channel++)
        if (controller->channels >> channel & 1)
            outb(task_file(controller, channel) + ATA_COUNT, IDE_MARK);
}

const struct controller_kind ide_kind = {"IDE", look_at_ide, .close = mark_ide, .has_traces = true};

/* NVMe: a driver disables the controller, and gives it admin queues of its own. */

#define NVME_CAP 0x00
#define NVME_CC  0x14
#define NVME_ASQ 0x28
#define NVME_ACQ 0x30

static void look_at_nvme(const struct controller *controller, struct look *look)
{
    digest_add(&look->presence, in_memory(controller, NVME_CAP));
    digest_add(&look->setup, in_memory(controller, NVME_CC));
    digest_add(&look->setup, in_memory(controller, NVME_ASQ));
    digest_add(&look->setup, in_memory(controller, NVME_ACQ));
}

const struct controller_kind nvme_kind = {"NVMe", look_at_nvme, .driver_flushes = true};

/* SD: a driver resets the slot, and every command leaves its number and its argument behind. */

#define SD_SLOT_INFORMATION 0x40 /* in configuration space */
#define SD_FIRST_BAR(info)  ((info)&7)
#define SD_SLOTS(info)      (((info) >> 4 & 7) + 1)
#define SD_ARGUMENT         0x08
#define SD_MODE_AND_COMMAND 0x0c
#define SD_STATUS_ENABLE    0x34
#define SD_SIGNAL_ENABLE    0x38
#define SD_CAPABILITIES     0x40

static void look_at_sd(const struct controller *controller, struct look *look)
{
    uint32_t information = function_config(controller->pci, SD_SLOT_INFORMATION);
    struct controller slot = {controller->pci, .bar = SD_FIRST_BAR(information)};

    for (unsigned left = SD_SLOTS(information); left; left--, slot.bar++) {
        digest_add(&look->presence, in_memory(&slot, SD_CAPABILITIES));
        digest_add(&look->traces, in_memory(&slot, SD_ARGUMENT));
        digest_add(&look->traces, in_memory(&slot, SD_MODE_AND_COMMAND));
        digest_add(&look->traces, in_memory(&slot, SD_STATUS_ENABLE));
        digest_add(&look->traces, in_memory(&slot, SD_SIGNAL_ENABLE));
    }
}

const struct controller_kind sd_kind = {"SD", look_at_sd, .has_traces = true, .is_polled = true,
                                        .driver_flushes = true};

/* virtio: a driver resets the device, and gives it queues of its own. */

#define VIRTIO_NUM_QUEUES      0x12
#define VIRTIO_QUEUE_DESC      0x20 /* of the selected queue; 0 after a reset */
#define VIRTIO_DEVICE_FEATURES 0x00 /* these two are the legacy interface's */
#define VIRTIO_QUEUE_ADDRESS   0x08

static void look_at_virtio(const struct controller *controller, struct look *look)
{
    EFI_PCI_IO_PROTOCOL *pci = controller->pci;
    uint16_t queues = UINT16_MAX;

    /* Each field must be read at its own width. */
    pci->Mem.Read(pci, EfiPciIoWidthUint16, controller->bar, controller->offset + VIRTIO_NUM_QUEUES,
                  1, &queues);
    digest_add(&look->presence, queues);
    digest_add(&look->setup, in_memory(controller, VIRTIO_QUEUE_DESC));
}

static void look_at_legacy_virtio(const struct controller *controller, struct look *look)
{
    digest_add(&look->presence, at_port(controller, VIRTIO_DEVICE_FEATURES));
    digest_add(&look->setup, at_port(controller, VIRTIO_QUEUE_ADDRESS));
}

const struct controller_kind virtio_kind = {"virtio", look_at_virtio, .driver_flushes = true};
const struct controller_kind legacy_virtio_kind = {"virtio", look_at_legacy_virtio,
                                                   .driver_flushes = true};

/*
 * Any other kind. One that is shut decodes nothing between calls. So a driver either finds no
 * registers, or turns decoding on, which is a mark.
 */

static void look_at_bars(const struct controller *controller, struct look *look)
{
    for (unsigned bar = 0; bar < PCI_BARS; bar++)
        digest_add(&look->presence, function_config(controller->pci, PCI_REGISTER_BAR(bar)));
    digest_add(controller->kind == &shut_kind ? &look->setup : &look->presence,
               function_command(controller->pci) & PCI_COMMAND_DECODING);
}

static void start_decoding(const struct controller *controller)
{
    function_set_command(controller->pci, function_command(controller->pci) | controller->decoding);
}

static void stop_decoding(const struct controller *controller)
{
    function_set_command(controller->pci,
                         function_command(controller->pci) & ~PCI_COMMAND_DECODING);
}

const struct controller_kind shut_kind = {"PCI", look_at_bars, start_decoding, stop_decoding,
                                          .is_polled = true};
const struct controller_kind other_kind = {"PCI", look_at_bars, .is_polled = true};
