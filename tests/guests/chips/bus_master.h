/* The DMA engine of the PIIX3's IDE function. */
#pragma once

#include <hw/bus_master.h>
#include <hw/pci.h>

#include "ide.h"

#define PIIX3_IDE 0x70108086

static uint16_t bus_master;

/* Bochs's own function has no part in the channel that is asked there. */
static inline bool find_bus_master(void)
{
    for (unsigned place = 0; place < 256 && channel.irq >= ATA_PRIMARY_IRQ; place++) {
        if (pci_read_dword(place, PCI_REGISTER_ID) == PIIX3_IDE) {
            outw(pci_select(place, PCI_REGISTER_COMMAND), PCI_COMMAND_IO | PCI_COMMAND_BUS_MASTER);
            bus_master =
                (pci_read_dword(place, PCI_REGISTER_BAR(BUS_MASTER_BAR)) & PCI_BAR_IO_ADDRESS) +
                (channel.irq - ATA_PRIMARY_IRQ) * BUS_MASTER_CHANNEL_PORTS;
        }
    }
    return bus_master;
}

/* After the drive has its command. The first region ends in the middle of a sector. */
static inline void answer_dma(const char *question, void *memory, unsigned size, uint8_t direction)
{
    static _Alignas(16) struct dma_region table[2];

    table[0] = (struct dma_region){linear_address(memory), 6, 0};
    table[1] = (struct dma_region){linear_address(memory) + 6, size - 6, DMA_REGION_IS_LAST};
    outl(bus_master + BUS_MASTER_TABLE, linear_address(table));
    outb(bus_master + BUS_MASTER_STATUS, BUS_MASTER_ERROR | BUS_MASTER_INTERRUPT);
    __asm__ volatile("" ::: "memory");
    outb(bus_master + BUS_MASTER_COMMAND, direction | BUS_MASTER_START);

    unsigned seen = take_interrupts();
    uint8_t status = inb(bus_master + BUS_MASTER_STATUS);
    outb(bus_master + BUS_MASTER_COMMAND, 0);
    __asm__ volatile("" ::: "memory");
    ANSWER(question, "%u IRQ, bus master %02X, status %02X", seen, status, wait_until_idle());
}
