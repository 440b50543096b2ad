/* The host's side of an ATA channel, for the tests of disks and of CDs. */
#pragma once

#include "assist/devices/ata.h"
#include "expect.h"
#include "fake_image.h"

#define READY 0x50
#define DRQ   0x58
#define ERROR 0x51

static struct disk_image image;
static struct ata_channel channel;

static inline void attach(struct disk_image attached)
{
    static _Alignas(uint16_t) uint8_t buffer[ATA_BUFFER_SIZE];

    image = attached;
    channel = (struct ata_channel){.buffer = buffer, .intrq = fake_irq()};
    channel.devices[0].image = &image;
    ata_power_on(&channel);
}

static inline uint8_t get(enum ata_register which)
{
    return ata_read(&channel, which);
}

static inline void put(enum ata_register which, uint8_t value)
{
    ata_write(&channel, which, value);
}

/* The count and the three address registers, the count in the lowest byte. */
static inline uint32_t task_file(void)
{
    uint32_t value = 0;

    for (unsigned which = ATA_LBA_HIGH; which >= ATA_COUNT; which--)
        value = value << 8 | get(which);
    return value;
}

static inline void read_words(void *to, size_t count)
{
    ata_read_data(&channel, to, count * sizeof(uint16_t));
}

/* As an interrupt handler does: there must be a request, and reading the status ends it. */
static inline void expect_interrupt(uint8_t status)
{
    assert_int_equal(get(ATA_ALTERNATE_STATUS), status);
    assert_true(channel.intrq.level);
    assert_int_equal(get(ATA_STATUS), status);
    assert_false(channel.intrq.level);
}

static inline void expect_error(uint8_t error)
{
    expect_interrupt(ERROR);
    assert_int_equal(get(ATA_ERROR), error);
}

static inline const uint16_t *identify(uint8_t command)
{
    static uint16_t words[256];
    uint8_t sum = 0;

    put(ATA_COMMAND, command);
    expect_interrupt(DRQ);
    read_words(words, 256);
    assert_int_equal(get(ATA_STATUS), READY);
    for (size_t i = 0; i < sizeof(words); i++)
        sum += ((uint8_t *)words)[i];
    assert_int_equal(sum, 0);
    assert_int_equal(!((words[49] & 0x100) | words[63] | words[88]), !channel.bus_master.reach);
    return words;
}
