/*
 * A stand-in cannot raise a real 8237's request line, so a model makes the transfers. A real chip
 * still gets every access, and answers for all but what the model has moved.
 */
#include "assist/board/isa_dma.h"

#include <x86/io.h>

#include "assist/board/memory.h"
#include "assist/board/ports.h"

#define CONTROLLERS   2
#define PROBE_PATTERN 0x5a
#define PROBED        DMA_ADDRESS(DMA_FLOPPY_CHANNEL)

static struct dma models[CONTROLLERS];
static bool has_real[CONTROLLERS];
static void (*before_access)(void), (*after_write)(void);

/* What the guest may not touch is an empty bus. */
static void access_memory(uint32_t address, void *bytes, uint32_t size, bool is_write)
{
    if (is_write)
        guest_write(address, bytes, size);
    else
        guest_read(address, bytes, size);
}

static uint16_t port_of(bool is_second, uint8_t index)
{
    return is_second ? DMA_SECOND(index) : index;
}

static uint8_t index_of(uint16_t port)
{
    return port >= DMA_SECOND(0) ? (port - DMA_SECOND(0)) / 2 : port;
}

static uint8_t read_chip(uint16_t port)
{
    bool is_second = port >= DMA_SECOND(0);
    struct dma *dma = &models[is_second];
    uint8_t index = index_of(port);

    /* Not between a counter's halves, which are further apart in time here than on a bus. */
    if (before_access && (index >= DMA_STATUS || !dma->high_byte_next))
        before_access();

    uint8_t modelled = dma_read(dma, index);
    if (!has_real[is_second])
        return modelled;

    uint8_t real = inb(port);
    if (index == DMA_STATUS)
        return real | modelled;
    return index < DMA_STATUS && dma->channels[index / 2].has_moved ? modelled : real;
}

static void write_both(uint16_t port, uint8_t value)
{
    bool is_second = port >= DMA_SECOND(0);

    if (has_real[is_second])
        outb(port, value);
    dma_write(&models[is_second], index_of(port), value);
}

static void write_chip(uint16_t port, uint8_t value)
{
    if (before_access)
        before_access();
    write_both(port, value);
    if (after_write)
        after_write();
}

static unsigned channel_of_page(uint16_t port)
{
    unsigned channel = 0;

    while (DMA_PAGE(channel) != port)
        channel++;
    return channel;
}

static uint8_t read_page(uint16_t port)
{
    unsigned channel = channel_of_page(port);

    return models[channel / DMA_CHANNELS].channels[channel % DMA_CHANNELS].page;
}

static void write_page(uint16_t port, uint8_t value)
{
    unsigned channel = channel_of_page(port);

    if (has_real[channel / DMA_CHANNELS])
        outb(port, value);
    models[channel / DMA_CHANNELS].channels[channel % DMA_CHANNELS].page = value;
}

void isa_dma_survey(void)
{
    for (unsigned chip = 0; chip < CONTROLLERS; chip++) {
        outb(port_of(chip, DMA_CLEAR_FLIP_FLOP), 0);
        outb(port_of(chip, PROBED), PROBE_PATTERN);
        outb(port_of(chip, DMA_CLEAR_FLIP_FLOP), 0);
        has_real[chip] = inb(port_of(chip, PROBED)) == PROBE_PATTERN;
    }
}

struct dma *isa_dma_start(unsigned channel)
{
    static struct port_device chips[CONTROLLERS], pages[CONTROLLERS * DMA_CHANNELS];
    bool is_second = channel >= DMA_CHANNELS;

    models[is_second] = (struct dma){.access_memory = access_memory, .is_16_bit = is_second};
    chips[is_second] =
        (struct port_device){port_of(is_second, 0), port_of(is_second, DMA_ALL_MASKS),
                             .read = read_chip, .write = write_chip};
    pages[channel] = (struct port_device){DMA_PAGE(channel), DMA_PAGE(channel), .read = read_page,
                                          .write = write_page};
    ports_claim(&chips[is_second]);
    ports_claim(&pages[channel]);
    write_both(port_of(is_second, DMA_MASTER_CLEAR), 0);
    /* That has masked channel 4, through which a real first controller gets the bus. */
    if (is_second) {
        write_both(DMA_SECOND(DMA_MODE), DMA_MODE_CASCADE);
        write_both(DMA_SECOND(DMA_SINGLE_MASK), 0);
    }
    return &models[is_second];
}

uint32_t isa_dma_read(unsigned channel, uint8_t *bytes, uint32_t size)
{
    return dma_serve(&models[channel / DMA_CHANNELS], channel % DMA_CHANNELS, bytes, size);
}

void isa_dma_before_access(void (*catch_up)(void))
{
    before_access = catch_up;
}

void isa_dma_after_write(void (*run)(void))
{
    after_write = run;
}
