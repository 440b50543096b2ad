/* A small ATA driver, which finds its channel. */
#pragma once

#include <hw/ata.h>

#include "answers.h"

static struct {
    uint16_t first, control;
    uint8_t irq;
} channel;

static inline uint8_t get(enum ata_register which)
{
    return inb(channel.first + which);
}

static inline void put(enum ata_register which, uint8_t value)
{
    outb(channel.first + which, value);
}

static inline uint8_t wait_until_idle(void)
{
    for (unsigned i = 0; i < PATIENCE && inb(channel.control) & ATA_STATUS_BSY; i++)
        spin_hint();
    return get(ATA_STATUS);
}

static inline void read_words(void *to, size_t count)
{
    __asm__ volatile("rep insw" : "+D"(to), "+c"(count) : "d"(channel.first) : "memory");
}

static inline void write_words(const void *from, size_t count)
{
    __asm__ volatile("rep outsw" : "+S"(from), "+c"(count) : "d"(channel.first) : "memory");
}

static inline void answer_registers(const char *question, unsigned interrupt_count)
{
    uint8_t status = wait_until_idle();

    ANSWER(question, "%u IRQ, status %02X, error %02X, count %02X, at %X%02X%02X%02X",
           interrupt_count, status, get(ATA_ERROR), get(ATA_COUNT), get(ATA_DEVICE) % 16,
           get(ATA_LBA_HIGH), get(ATA_LBA_MID), get(ATA_LBA_LOW));
}

/* The last channel with a device on it: under Bochs, the first has the stick. */
static inline void find_channel(void)
{
    static const typeof(channel) places[] = {{0x1e8, 0x3ee, 11},
                                             {ATA_SECONDARY, ATA_SECONDARY_CONTROL, 15},
                                             {ATA_PRIMARY, ATA_PRIMARY_CONTROL, 14}};

    for (unsigned i = 0; i < 3; i++) {
        channel = places[i];
        put(ATA_DEVICE, 0xa0);
        put(ATA_COUNT, 0x5a);
        if (get(ATA_COUNT) == 0x5a)
            break;
    }
    ANSWER("channel", "%X", channel.first);
    outb(channel.control, ATA_CONTROL_SRST);
    for (unsigned i = 0; i < 100; i++)
        io_delay();
    outb(channel.control, 0);
    answer_registers("reset", 0);
    irq_set(channel.irq, count_interrupt);
    enable_interrupts();
    for (unsigned i = 0; i < 100; i++)
        io_delay();
    interrupts = 0;
}
